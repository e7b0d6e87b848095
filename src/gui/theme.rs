//! Fonts, spacing, and colours named by role.

use std::sync::Arc;

use egui::{
    Color32, FontData, FontDefinitions, FontFamily, FontId, RichText, Stroke, TextStyle, Theme, Ui,
    vec2,
};

use crate::gmap::Color;
use crate::history::Status;
use crate::picture::Ink;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Colors {
    pub is_dark: bool,
    pub panel: Color32,
    /// Behind text fields, pictures and cards.
    pub paper: Color32,
    pub button: Color32,
    pub hovered: Color32,
    pub selected: Color32,
    pub accent: Color32,
    pub warning: Color32,
    /// The viewport's background, from top to bottom.
    pub sky: [Color32; 2],
    pub unpainted: Color32,
    pub edge: Color32,
    /// Laid over the ground where no light reaches it.
    pub shade: Color32,
}

const fn hex(rgb: u32) -> Color32 {
    let [_, red, green, blue] = rgb.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

const LIGHT: Colors = Colors {
    is_dark: false,
    panel: hex(0xf5f5f3),
    paper: hex(0xffffff),
    button: hex(0xe6e7e6),
    hovered: hex(0xdadde1),
    selected: hex(0xd0e0fa),
    accent: hex(0x1f5fd6),
    warning: hex(0xa85400),
    sky: [hex(0xdfe6ee), hex(0xf7f6f2)],
    unpainted: hex(0xdedad2),
    edge: hex(0x2b2e33),
    shade: Color32::from_rgba_premultiplied(12, 16, 28, 140),
};

const DARK: Colors = Colors {
    is_dark: true,
    panel: hex(0x22252b),
    paper: hex(0x191b20),
    button: hex(0x343841),
    hovered: hex(0x424854),
    selected: hex(0x2a4570),
    accent: hex(0x6cb0ff),
    warning: hex(0xffab4d),
    sky: [hex(0x353b47), hex(0x4a505b)],
    unpainted: hex(0xcfcbc3),
    edge: hex(0x15171a),
    shade: Color32::from_rgba_premultiplied(4, 5, 10, 190),
};

impl Colors {
    pub fn of(ui: &Ui) -> Self {
        if ui.visuals().dark_mode { DARK } else { LIGHT }
    }

    pub fn of_theme(theme: Theme) -> Self {
        if theme == Theme::Dark { DARK } else { LIGHT }
    }

    pub fn ink(self, ink: Ink) -> Color32 {
        color32(ink.color(self.is_dark))
    }

    pub fn text(self) -> Color32 {
        self.ink(Ink::Text)
    }

    pub fn weak(self) -> Color32 {
        self.ink(Ink::Weak)
    }

    pub fn bad(self) -> Color32 {
        self.ink(Ink::Bad)
    }

    /// A sign goes with each colour, so that no status is told by colour alone.
    pub fn status(self, status: Status) -> (&'static str, Color32) {
        match status {
            Status::Applied => ("✔", self.ink(Ink::Good)),
            Status::Deleted => ("⊘", self.weak()),
            Status::Absent => ("◌", self.weak()),
            Status::Lost => ("?", self.warning),
            Status::Failed => ("✖", self.bad()),
        }
    }
}

pub(super) fn color32(Color([red, green, blue]): Color) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

/// The colour of a drawing's layer, made dark or light enough to be seen against the sky.
pub(super) fn layer_color(color: Option<Color>, colors: Colors) -> Color32 {
    let Some(color) = color.map(color32) else { return colors.text() };
    match color.intensity() {
        light if colors.is_dark && light < 0.55 => {
            color.lerp_to_gamma(Color32::WHITE, (0.55 - light) / (1.0 - light))
        }
        light if !colors.is_dark && light > 0.5 => {
            color.lerp_to_gamma(Color32::BLACK, 1.0 - 0.5 / light)
        }
        _ => color,
    }
}

pub(super) fn font(size: f32, is_bold: bool) -> FontId {
    FontId::new(
        size,
        if is_bold { FontFamily::Name("bold".into()) } else { FontFamily::Proportional },
    )
}

pub(super) fn bold(text: impl Into<String>) -> RichText {
    RichText::new(text).font(font(13.0, true))
}

pub(super) fn install(context: &egui::Context) {
    let mut fonts = FontDefinitions::default();
    for (name, bytes) in [
        ("text", &include_bytes!("../../assets/fonts/Inter-Regular.otf")[..]),
        ("bold", include_bytes!("../../assets/fonts/Inter-SemiBold.otf")),
        ("signs", include_bytes!("../../assets/fonts/DejaVuSans.ttf")),
    ] {
        fonts.font_data.insert(name.into(), Arc::new(FontData::from_static(bytes)));
    }
    let fallbacks = fonts.families[&FontFamily::Proportional].clone();
    for (first, is_bold) in [("text", false), ("bold", true)] {
        let family = [first.into(), "signs".into()].into_iter().chain(fallbacks.clone());
        fonts.families.insert(font(0.0, is_bold).family, family.collect());
    }
    fonts.families.entry(FontFamily::Monospace).or_default().insert(1, "signs".into());
    context.set_fonts(fonts);
    for (theme, colors) in [(Theme::Light, LIGHT), (Theme::Dark, DARK)] {
        context.style_mut_of(theme, |style| dress(style, colors));
    }
}

fn dress(style: &mut egui::Style, colors: Colors) {
    style.text_styles = [
        (TextStyle::Small, font(11.0, false)),
        (TextStyle::Body, font(13.0, false)),
        (TextStyle::Button, font(13.0, false)),
        (TextStyle::Heading, font(17.0, true)),
        (TextStyle::Monospace, FontId::monospace(12.0)),
    ]
    .into();
    style.spacing.item_spacing = vec2(6.0, 5.0);
    style.spacing.button_padding = vec2(7.0, 3.0);
    style.spacing.interact_size.y = 22.0;
    style.interaction.selectable_labels = false;
    let (visuals, line) = (&mut style.visuals, Stroke::new(1.0, colors.ink(Ink::Faint)));
    (visuals.panel_fill, visuals.window_fill, visuals.window_stroke) =
        (colors.panel, colors.panel, line);
    (visuals.extreme_bg_color, visuals.hyperlink_color) = (colors.paper, colors.accent);
    (visuals.warn_fg_color, visuals.error_fg_color) = (colors.warning, colors.bad());
    visuals.weak_text_color = Some(colors.weak());
    visuals.selection.bg_fill = colors.selected;
    visuals.selection.stroke = Stroke::new(1.0, colors.text());
    visuals.slider_trailing_fill = true;
    // A blinking cursor would keep an idle window drawing.
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    widgets.noninteractive.bg_stroke = line;
    for (state, fill) in [
        (&mut widgets.noninteractive, colors.panel),
        (&mut widgets.inactive, colors.button),
        (&mut widgets.hovered, colors.hovered),
        (&mut widgets.active, colors.selected),
        (&mut widgets.open, colors.hovered),
    ] {
        (state.bg_fill, state.weak_bg_fill, state.fg_stroke.color) = (fill, fill, colors.text());
        (state.corner_radius, state.expansion) = (4.into(), 0.0);
    }
    // This is the fill of tick boxes and slider rails, which have no text to show where they are.
    widgets.inactive.bg_fill = colors.button.lerp_to_gamma(colors.weak(), 0.25);
}
