//! Names that stay names in each syntax.

use super::Syntax;
use chowcert_formats::Bracket;

/// The user's names as the syntax writes them, all distinct.
pub fn variable_names(_syntax: Syntax, names: &[String]) -> Vec<String> {
    names.to_vec()
}

/// The names of brackets with this letter, in a problem with this many blocks.
pub fn bracket_names(syntax: Syntax, letter: &str, brackets: &[Bracket], blocks: usize) -> Vec<String> {
    let name = |bracket: &Bracket| {
        let block = if blocks > 1 { (bracket.block + 1).to_string() } else { String::new() };
        let columns = |joint| bracket.columns.iter().map(usize::to_string).collect::<Vec<_>>().join(joint);
        match syntax {
            Syntax::Plain => format!("{letter}{block}[{}]", columns(",")),
            Syntax::Macaulay2 => format!("{letter}{block}_({})", columns(",")),
            Syntax::Singular => format!("{letter}{block}({})", columns(")(")),
            Syntax::Sage => format!("{letter}{block}_{}", columns("_")),
            Syntax::Latex if blocks > 1 => format!("[{}]_{{{block}}}", columns("\\,")),
            Syntax::Latex => format!("[{}]", columns("\\,")),
        }
    };
    brackets.iter().map(name).collect()
}
