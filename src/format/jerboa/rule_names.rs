//! Which of our operations are Jerboa's, and what each side calls them.

use crate::rule::Operation;

/// The operations that Jerboa Rebuild has under the same name, besides the group "Jerboa".
const SHARED: &str = "CreateSquareFace CreateTriangle CreatePentagon CreateDart ExtrudeIndependentFace \
    InsertEdge ChamferCorner ChamferCorner2D PierceFaceAndCover PierceFace TriangulateFace \
    QuadrangulateFace TriangulateVolume SubdivQuad SubdivTri DeleteEdge MergeEdge MergeFacesAroundVertex \
    MergeVolumesAroundVertex MergeHFaces FaceCollapse EdgeCollapse SewA2 UnSewA2 SewA3 UnSewA3 \
    DeleteIsolatedFace DeleteCC";

/// Those of them that its modeler does not register, and so cannot replay.
pub(super) const UNREGISTERED: [&str; 3] = ["DeleteEdge", "MergeEdge", "MergeFacesAroundVertex"];

/// Our name, and the one in Jerboa's files, where one name would mean two rules.
const RENAMED: [(&str, &str); 2] =
    [("CreateTwoSidedEdge", "CreateEdge"), ("CreateEdge", "PalimpsestCreateEdge")];

pub(super) fn is_jerboas(operation: &Operation) -> bool {
    operation.group() == "Jerboa" || SHARED.split_whitespace().any(|name| name == operation.name())
}

pub(super) fn in_file(ours: &str) -> &str {
    RENAMED.iter().find(|(name, _)| *name == ours).map_or(ours, |(_, written)| written)
}

/// Whether a file with these rules is an export of our first release, which wrote our own names.
pub(super) fn are_ours<'a>(mut written: impl Iterator<Item = &'a str> + Clone) -> bool {
    written.clone().any(|name| name == "JoinEnds")
        && !written.any(|name| name == in_file("CreateEdge"))
}

pub(super) fn ours(written: &str) -> &str {
    // Jerboa's rule of this name leaves a valid map only where the face is joined to no other.
    if written == "DeleteFace" {
        return "DeleteIsolatedFace";
    }
    RENAMED.iter().find(|(_, name)| *name == written).map_or(written, |(ours, _)| ours)
}
