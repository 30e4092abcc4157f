//! Looks through a value for substitution functions such as `var()`, and for what no value may
//! hold.
//!
//! With one of them, a value is taken to be valid until it is computed, provided that each is
//! well-formed (CSS Values 5, appendix A). Their grammars are in `tables/corrections.txt`.

use crate::error::Error;
use crate::grammar::value::{NodeId, StandardGrammars, substitution_grammar};
use crate::scan::Tag;
use crate::tree::Values;

/// What a value holds.
#[derive(Clone, Copy)]
pub enum Substitutions {
    None,
    WellFormed,
    /// This token is a bad string or url, an unmatched bracket, or a `!` that is in no block.
    BadToken(u32),
    /// The function at this token does not match this grammar.
    Malformed(u32, NodeId),
}

/// It reads each token once, and once more for the substitution function that it is directly in.
pub fn find(grammars: &mut StandardGrammars, values: Values<'_>) -> Result<Substitutions, Error> {
    let (linked, tape) = (values.linked, values.tape());
    let mut found = Substitutions::None;
    // A token at the top level, which moves up only when a `!` needs to know if it is at that
    // level.
    let mut outermost = values.start;
    for at in values.extent() {
        let tag = tape.tag(at);
        match tag {
            Tag::Function => {
                if let Some(root) =
                    substitution_grammar(linked.token(at)).map(|index| grammars.root(index))
                {
                    if !grammars
                        .matches(root, Values::new(linked, at..linked.after_block(at)).into())?
                    {
                        return Ok(Substitutions::Malformed(at, root));
                    }
                    found = Substitutions::WellFormed;
                }
            }
            Tag::Delim if tape.source().as_bytes()[tape.start(at)] != b'!' => {}
            Tag::Delim => {
                while outermost < at {
                    outermost = linked.after_value(outermost);
                }
                if outermost == at {
                    return Ok(Substitutions::BadToken(at));
                }
            }
            Tag::BadString | Tag::BadUrl => return Ok(Substitutions::BadToken(at)),
            _ if tag.is_closer() && linked.is_stray(at) => return Ok(Substitutions::BadToken(at)),
            _ => {}
        }
    }
    Ok(found)
}
