//! Parses the declarations of a rule file: its dimension, embeddings and rules.

use super::cursor::Cursor;
use super::expression::expression;
use super::lexer::{Kind, tokens};
use super::parameter::{handle, literal, parameter, placement, value_type};
use super::{Assignment, File, Mention, Name, RuleText};
use crate::gmap::Embedding;
use crate::icon::Icon;
use crate::rule::Side;
use crate::rule::error::Checked;

/// The statements that scripts have as well as rules.
const SHARED_STATEMENTS: [&str; 10] =
    ["param", "handle", "place", "let", "require", "label", "group", "icon", "alias", "otherwise"];

pub fn parse(text: &str) -> Checked<File> {
    let cursor = &mut Cursor::new(tokens(text)?);
    let mut file = File::default();
    while *cursor.kind(0) != Kind::End {
        let (place, help) = (cursor.place(), cursor.token(0).help.clone());
        if cursor.eat("dimension") {
            file.dimension = Some((cursor.label()?, place));
        } else if cursor.eat("edition") {
            file.edition = Some((cursor.signed_number()?, place));
        } else if cursor.eat("embedding") {
            file.embeddings.push((embedding(cursor)?, cursor.span_from(place)));
        } else if ["rule", "script", "procedure"].iter().any(|word| cursor.sees(0, word)) {
            file.rules.push(operation(cursor, help)?);
        } else if cursor.eat("functions") {
            if file.functions.replace(cursor.code()?).is_some() {
                return Err(place.error("a file has one `functions` block; join the two"));
            }
        } else {
            return Err(cursor
                .expected("`rule`, `script`, `functions`, `embedding`, `edition` or `dimension`"));
        }
    }
    Ok(file)
}

fn embedding(cursor: &mut Cursor) -> Checked<Embedding> {
    let name = cursor.name("the embedding's name")?.text;
    cursor.expect(":")?;
    let types = "`number`, `integer`, `vector`, `color` or `boolean`";
    let value_type = value_type(cursor).ok_or_else(|| cursor.expected(types))?;
    cursor.expect("on")?;
    let orbit_type = cursor.orbit_type()?;
    let required = !cursor.eat("=");
    let has_default = !required && !cursor.eat("none");
    let default = has_default.then(|| literal(cursor, value_type)).transpose()?;
    Ok(Embedding { name, orbit_type, value_type, required, default })
}

fn operation(cursor: &mut Cursor, help: String) -> Checked<RuleText> {
    let (start, is_script) = (cursor.place(), cursor.sees(0, "script"));
    let is_procedure = cursor.sees(0, "procedure");
    cursor.advance();
    let name = cursor.name("a name")?;
    let mut rule = RuleText { name, help, is_procedure, ..RuleText::default() };
    cursor.expect("{")?;
    while !cursor.eat("}") {
        if is_script {
            script_statement(cursor, &mut rule)?;
        } else if is_procedure {
            procedure_statement(cursor, &mut rule)?;
        } else {
            statement(cursor, &mut rule)?;
        }
        cursor.eat(";");
    }
    if is_script && rule.body.is_none() {
        return Err(start.error("this script does nothing; give it a `run { … }` block"));
    }
    Ok(RuleText { span: cursor.span_from(start), ..rule })
}

/// A procedure is declared as a script is, with no code.
fn procedure_statement(cursor: &mut Cursor, procedure: &mut RuleText) -> Checked<()> {
    let place = cursor.place();
    if cursor.eat("takes") {
        procedure.takes = Some(cursor.name("the kind of data, such as `mesh`")?);
    } else if cursor.eat("formerly") {
        procedure.aliases.push(Name { text: cursor.text("the earlier name")?, place });
    } else if cursor.sees(0, "run") {
        return Err(place.error("the body of a procedure is built in; make this a `script`"));
    } else {
        script_statement(cursor, procedure)?;
    }
    Ok(())
}

fn script_statement(cursor: &mut Cursor, script: &mut RuleText) -> Checked<()> {
    let is_shared = |word| cursor.sees(0, word) && !cursor.sees(1, ".");
    if SHARED_STATEMENTS.into_iter().any(is_shared) {
        statement(cursor, script)?;
    } else if cursor.eat("hook") {
        let name = cursor.name("a name for the picked dart")?;
        script.add_hook(name, cursor.orbit_type()?);
    } else if script.body.is_none() && cursor.eat("run") {
        script.body = Some(cursor.code()?);
    } else {
        return Err(cursor.expected(
            "`hook`, `param`, `handle`, `place`, `let`, `require`, `label`, `group`, `icon`, \
             `alias`, `otherwise`, one `run`, or `}`",
        ));
    }
    Ok(())
}

fn statement(cursor: &mut Cursor, rule: &mut RuleText) -> Checked<()> {
    let (place, help) = (cursor.place(), cursor.token(0).help.clone());
    if cursor.sees(1, ".") {
        let node = cursor.name("a node")?;
        cursor.advance();
        let embedding = cursor.name("an embedding")?;
        cursor.expect("=")?;
        rule.assignments.push(Assignment { node, embedding, value: expression(cursor)? });
    } else if cursor.eat("left") {
        graph(cursor, &mut rule.left)?;
        rule.graph_spans.push((Side::Left, cursor.span_from(place)));
    } else if cursor.eat("right") {
        graph(cursor, &mut rule.right)?;
        rule.graph_spans.push((Side::Right, cursor.span_from(place)));
    } else if cursor.eat("param") {
        parameter(cursor, place, help, rule)?;
    } else if cursor.eat("handle") {
        rule.handles.push(handle(cursor)?);
    } else if cursor.eat("place") {
        if rule.placement.is_some() || rule.standing.is_some() {
            return Err(place.error("an operation has one `place`; remove one"));
        }
        if matches!(cursor.kind(0), Kind::Word(_)) && !cursor.sees(1, "on") {
            rule.standing = Some(cursor.name("a parameter")?);
        } else {
            rule.placement = Some(placement(cursor)?);
        }
    } else if cursor.eat("let") {
        let name = cursor.name("a name")?;
        cursor.expect("=")?;
        rule.bindings.push((name, expression(cursor)?));
    } else if cursor.eat("require") {
        let condition = expression(cursor)?;
        cursor.expect(",")?;
        rule.requirements.push((condition, cursor.text("what to tell the user")?));
    } else if cursor.eat("label") {
        rule.label = Some(cursor.text("the label")?);
    } else if cursor.eat("group") {
        rule.group = Some(cursor.text("the group")?);
    } else if cursor.eat("icon") {
        rule.icon = Some(icon(cursor)?);
    } else if cursor.eat("otherwise") {
        if rule.otherwise.replace(cursor.name("the name of another operation")?).is_some() {
            return Err(place.error("an operation has one `otherwise`; remove one"));
        }
    } else if cursor.eat("alias") {
        rule.aliases.push(cursor.name("another name for the rule")?);
    } else {
        return Err(cursor.expected(
            "`left`, `right`, `param`, `handle`, `place`, `let`, `require`, `label`, `group`, \
             `icon`, `alias`, `otherwise`, a node with its labels, a formula such as `n0.position = …`, or `}`",
        ));
    }
    Ok(())
}

fn icon(cursor: &mut Cursor) -> Checked<Icon> {
    let place = cursor.place();
    let name = cursor.text("the name of an icon, such as \"roof\"")?;
    Icon::named(&name).ok_or_else(|| {
        let known: Vec<_> = Icon::names().collect();
        place.error(format!("there is no icon `{name}`; there are: {}", known.join(", ")))
    })
}

/// Chains of nodes, up to the next statement.
fn graph(cursor: &mut Cursor, mentions: &mut Vec<Mention>) -> Checked<()> {
    while starts_chain(cursor) {
        mentions.push(mention(cursor, None)?);
        while cursor.eat("-") {
            let label = cursor.label()?;
            cursor.expect("-")?;
            mentions.push(mention(cursor, Some(label))?);
        }
        cursor.eat(",");
    }
    Ok(())
}

fn starts_chain(cursor: &Cursor) -> bool {
    let links_on = cursor.sees(1, "-") && cursor.sees(3, "-");
    let is_node = cursor.sees(1, "<") || cursor.sees(1, "@") || links_on;
    sees_hook(cursor) || matches!(cursor.kind(0), Kind::Word(_)) && is_node
}

fn sees_hook(cursor: &Cursor) -> bool {
    cursor.sees(0, "hook") && matches!(cursor.kind(1), Kind::Word(_))
}

fn mention(cursor: &mut Cursor, linked_by: Option<u8>) -> Checked<Mention> {
    let is_hook = sees_hook(cursor) && cursor.eat("hook");
    let name = cursor.name("a node")?;
    let label = |cursor: &mut Cursor| (!cursor.eat("_")).then(|| cursor.label()).transpose();
    let labels = cursor.eat("<").then(|| cursor.list(">", label)).transpose()?;
    let mut loops = Vec::new();
    while cursor.eat("@") {
        loops.push(cursor.label()?);
    }
    Ok(Mention { linked_by, is_hook, name, labels, loops })
}
