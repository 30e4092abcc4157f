//! Lists of rules and declarations, perhaps with comments between them.

use alloc::string::String;
use core::fmt;

use super::{JoinError, Member, Obstacle, normalized};
use crate::edit::kept_text;
use crate::scan::Tag;
use crate::serialize::items::looks_like_declaration;
use crate::serialize::{Serializer, ending, verbatim};
use crate::tree::{AtRule, Declaration, Node, QualifiedRule, Rule, Values};

/// Refuses a list that reads back neither as a stylesheet nor as the contents of a block.
pub(super) fn check(members: &[Member<'_>]) -> Result<(), JoinError> {
    let holds =
        |values: Values<'_>, tag| values.linked.find_value(values.extent(), tag) < values.end;
    let is_block = members.iter().any(|member| needs_block(member.node));
    for &member in members {
        let obstacle = match member.node {
            Node::Value(_) if !member.token().is_some_and(|it| it.tag().is_comment()) => {
                Obstacle::ValueAmongItems
            }
            Node::Declaration(it) if holds(whole_declaration(it), Tag::CloseCurly) => {
                Obstacle::EndsBlock
            }
            Node::Rule(rule)
                if is_block
                    && (holds(rule.prelude(), Tag::CloseCurly)
                        || holds(rule.prelude(), Tag::Semicolon)) =>
            {
                Obstacle::EndsBlock
            }
            _ => continue,
        };
        return Err(JoinError::new(member.index, obstacle));
    }
    Ok(())
}

/// Whether `node` cannot be at the top level, where `<!--` and `-->` before a rule are dropped.
fn needs_block(node: Node<'_>) -> bool {
    match node {
        Node::Declaration(_) => true,
        Node::Rule(rule) => {
            let whole = whole_rule(rule);
            matches!(whole.tape().tag(whole.start), Tag::Cdo | Tag::Cdc)
        }
        Node::Value(_) => false,
    }
}

pub(super) fn write(
    serializer: Serializer,
    members: &[Member<'_>],
    text: &mut String,
) -> fmt::Result {
    let has_declaration = members.iter().any(|it| matches!(it.node, Node::Declaration(_)));
    let space = match (has_declaration, serializer.is_lossless) {
        (false, _) => "\n",
        (true, true) => " ",
        (true, false) => "",
    };
    // Each node, with the two pieces of text that part it from the one before.
    let parted = members.iter().enumerate().map(|(place, member)| {
        let parting = match members[..place].last().map(|before| before.node) {
            None => ["", ""],
            Some(Node::Declaration(_)) => [";", space],
            Some(_) => ["", space],
        };
        (parting, member.node)
    });
    if serializer.is_lossless {
        for (parting, node) in parted {
            text.extend(parting);
            write_source(node, serializer.ascii_only, text)?;
        }
    } else {
        normalized(serializer, text, |writer| {
            for (parting, node) in parted {
                writer.turn_to(node.source().len());
                parting.into_iter().try_for_each(|piece| writer.punctuation(piece))?;
                match node {
                    Node::Rule(rule) => writer.rule(rule)?,
                    Node::Declaration(declaration) => writer.declaration(declaration)?,
                    Node::Value(_) => unreachable!("only a lossless list keeps its comments"),
                }
            }
            Ok(())
        })?;
    }
    // At the end of a block, the rule `a:{}` would be a declaration. A `-->` after it prevents that,
    // and is itself dropped both in a block and at the top level.
    let last = members.iter().map(|it| it.node).rfind(|it| !matches!(it, Node::Value(_)));
    if matches!(last, Some(Node::Rule(rule)) if looks_like_declaration(rule)) {
        text.push_str("-->");
    }
    Ok(())
}

/// Writes the source of `node`, and then what that lacks at its end.
fn write_source(node: Node<'_>, ascii_only: bool, text: &mut String) -> fmt::Result {
    // What validation dropped is well-formed CSS. Copied with the rest, it would be read back as
    // rules and declarations that the caller's filter never saw.
    if let Node::Rule(rule) = node
        && let Some(block) = rule.block().filter(|it| it.tree.read_as.is_validated)
    {
        let through_brace = &rule.source()[..block.span().start - rule.span().start];
        let pieces = [through_brace, &kept_text(block), "}"];
        return pieces.into_iter().try_for_each(|it| verbatim::write(text, it, ascii_only));
    }
    verbatim::write(text, node.source(), ascii_only)?;
    match node {
        Node::Declaration(declaration) => ending::write(text, whole_declaration(declaration))?,
        Node::Rule(rule) => {
            let whole = whole_rule(rule);
            ending::write(text, whole)?;
            if rule.block().is_none() && rule.prelude().end == whole.end {
                text.push(';');
            }
        }
        Node::Value(comment) => text.extend(comment.as_token().map(ending::of_token)),
    }
    Ok(())
}

/// All the source of `rule`, as component values.
pub(super) fn whole_rule(rule: Rule<'_>) -> Values<'_> {
    let (Rule::At(AtRule { tree, index }) | Rule::Qualified(QualifiedRule { tree, index })) = rule;
    let entry = tree.entry(index);
    Values::new(tree.linked, entry.first..tree.after(entry))
}

/// All the source of a declaration, as component values.
pub(super) fn whole_declaration(Declaration { tree, index }: Declaration<'_>) -> Values<'_> {
    let entry = tree.entry(index);
    Values::new(tree.linked, entry.first..entry.stop).trim()
}
