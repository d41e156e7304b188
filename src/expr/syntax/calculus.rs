//! Token passes for the two notations that use the letter d: `dy/dx` and `∫ … dt`.

use super::alphabet::canonical;
use super::lexer::{CLOSING, Lexeme, OPENING, Token};
use crate::expr::fault::Fault;

/// Writes every derivative with primes, and gives the variable that their notation showed.
pub(super) fn rewrite_derivatives(
    tokens: &[Lexeme],
) -> Result<(Vec<Lexeme>, Option<String>), Fault> {
    let (mut rewritten, mut variable) = (Vec::new(), None::<String>);
    let mut rest = tokens;
    while let [first, others @ ..] = rest {
        let attempt = |notation: fn(&mut Cursor) -> Option<Derivative>| {
            let mut cursor = Cursor(rest);
            Some((notation(&mut cursor)?, cursor.0))
        };
        let Some((found, after)) = [leibniz, newton, raised].into_iter().find_map(attempt) else {
            rewritten.push(first.clone());
            rest = others;
            continue;
        };
        let span = first.span.start..rest[rest.len() - after.len() - 1].span.end;
        if found.orders[0] != found.orders[1] || found.orders[0] == 0 {
            return Err(Fault::at(&span, "needs the same order above and below, as in d^2y/dx^2."));
        }
        if let (Some(earlier), Some(shown)) = (&variable, &found.variable)
            && earlier != shown
        {
            return Err(Fault::at(
                &span,
                format!(
                    "is a derivative by {shown}, but another is by {earlier}. Use one variable."
                ),
            ));
        }
        variable = variable.or(found.variable);
        let tokens = [Token::Name(found.name), Token::Primes(found.orders[0])];
        rewritten.extend(tokens.map(|token| Lexeme { token, span: span.clone() }));
        rewritten.extend(found.argument);
        rest = after;
    }
    Ok((rewritten, variable))
}

struct Derivative {
    name: String,
    /// Above and below the line.
    orders: [usize; 2],
    variable: Option<String>,
    /// The `(t)` of `dy(t)/dt`.
    argument: Vec<Lexeme>,
}

/// `dy/dx`, `d^2y/dx^2`, `\frac{dy}{dx}` and `d/dx y`.
fn leibniz(cursor: &mut Cursor) -> Option<Derivative> {
    let frac = cursor.eat(&Token::Frac);
    cursor.symbols(if frac { "{" } else { "" })?;
    let top = cursor.name()?.strip_prefix('d')?;
    let letters = top.trim_start_matches(|c: char| c.is_ascii_digit());
    let above =
        top[..top.len() - letters.len()].parse().ok().or_else(|| cursor.exponent()).unwrap_or(1);
    let name = if letters.is_empty() { cursor.name() } else { Some(letters) };
    let mut argument = Vec::new();
    if let [open, _, close, rest @ ..] = cursor.0
        && open.is("(")
        && close.is(")")
    {
        (argument, cursor.0) = (cursor.0[..3].to_vec(), rest);
    }
    cursor.symbols(if frac { "}{" } else { "/" })?;
    let bottom = Some(cursor.name()?.strip_prefix('d')?)
        .filter(|rest| !rest.is_empty())
        .or_else(|| cursor.name())?;
    let letters = bottom.trim_end_matches(|c: char| c.is_ascii_digit());
    let below = bottom[letters.len()..].parse().ok().or_else(|| cursor.exponent()).unwrap_or(1);
    cursor.symbols(if frac { "}" } else { "" })?;
    let name = canonical(name.or_else(|| cursor.name())?);
    name.starts_with(char::is_alphabetic).then_some(())?;
    Some(Derivative {
        name,
        orders: [above, below],
        variable: Some(single_letter(letters)?),
        argument,
    })
}

/// `\dot y` and `\ddot{y}`, which are derivatives by time.
fn newton(cursor: &mut Cursor) -> Option<Derivative> {
    let Token::Dots(order) = *cursor.next()? else { return None };
    let braced = cursor.symbols("{").is_some();
    let name = cursor.name()?.to_owned();
    cursor.symbols(if braced { "}" } else { "" })?;
    Some(Derivative { name, orders: [order; 2], variable: Some("t".into()), argument: Vec::new() })
}

/// `y^{(4)}`, `y^\prime` and `y^{\prime\prime}`.
fn raised(cursor: &mut Cursor) -> Option<Derivative> {
    let name = cursor.name()?.to_owned();
    cursor.symbols("^")?;
    let braced = cursor.symbols("{").is_some();
    let order = match *cursor.next()? {
        Token::Primes(order) => order,
        Token::Symbol('(') if braced && name != "e" => {
            cursor.whole_number().filter(|_| cursor.symbols(")").is_some())?
        }
        _ => return None,
    };
    cursor.symbols(if braced { "}" } else { "" })?;
    Some(Derivative { name, orders: [order; 2], variable: None, argument: Vec::new() })
}

fn single_letter(name: &str) -> Option<String> {
    Some(canonical(name))
        .filter(|name| name.chars().count() == 1 && name.starts_with(char::is_alphabetic))
}

struct Cursor<'a>(&'a [Lexeme]);

impl<'a> Cursor<'a> {
    fn next(&mut self) -> Option<&'a Token> {
        self.0.split_off_first().map(|lexeme| &lexeme.token)
    }

    fn eat(&mut self, token: &Token) -> bool {
        self.0.first().is_some_and(|first| first.token == *token) && self.next().is_some()
    }

    fn symbols(&mut self, symbols: &str) -> Option<()> {
        symbols.chars().all(|symbol| self.eat(&Token::Symbol(symbol))).then_some(())
    }

    fn name(&mut self) -> Option<&'a str> {
        let name = self.0.first()?.name()?;
        self.next().map(|_| name)
    }

    fn whole_number(&mut self) -> Option<usize> {
        let Token::Number(value) = *self.next()? else { return None };
        (value.fract() == 0.0).then_some(value.min(1e6) as usize)
    }

    fn exponent(&mut self) -> Option<usize> {
        let mut ahead = Cursor(self.0);
        ahead.symbols("^")?;
        let braced = ahead.symbols("{").is_some();
        let order = ahead.whole_number()?;
        ahead.symbols(if braced { "}" } else { "" })?;
        self.0 = ahead.0;
        Some(order)
    }
}

/// The tokens up to the end of the present bracket or statement, without those in deeper brackets.
fn same_level(tokens: &[Lexeme]) -> impl Iterator<Item = (usize, &Lexeme)> {
    let depths = tokens.iter().enumerate().scan(0, |depth, (index, lexeme)| {
        *depth += i32::from(lexeme.is(OPENING)) - i32::from(lexeme.is(CLOSING));
        (*depth >= 0 && !lexeme.is(";=")).then_some((*depth, (index, lexeme)))
    });
    depths.filter_map(|(depth, item)| (depth == 0).then_some(item))
}

/// Whether `tokens`, which follow an integral sign, have the form `(BODY, t)`.
pub(super) fn is_call(tokens: &[Lexeme]) -> bool {
    tokens.first().is_some_and(|open| open.is(OPENING))
        && same_level(&tokens[1..]).any(|(_, lexeme)| lexeme.is(","))
}

/// Finds the `dt` that ends each `∫`. It may be written `d t`, or cling to a name as in `ydt`.
pub(super) fn mark_differentials(
    mut tokens: Vec<Lexeme>,
    unknowns: &[String],
) -> Result<Vec<Lexeme>, Fault> {
    for sign in (0..tokens.len()).rev() {
        let body = &tokens[sign + 1..];
        if tokens[sign].token != Token::Integral || is_call(body) {
            continue;
        }
        let variable = |name: &str| single_letter(name).filter(|name| !unknowns.contains(name));
        let joined = |index: usize| {
            Some((1, String::new(), variable(body[index].name()?.strip_prefix('d')?)?))
        };
        let apart = |index: usize| {
            Some((
                2,
                body[index].name()?.strip_suffix('d')?.into(),
                variable(body.get(index + 1)?.name()?)?,
            ))
        };
        let clinging = |index: usize| {
            body[index]
                .name()?
                .rsplit_once('d')
                .and_then(|(before, name)| Some((1, before.into(), variable(name)?)))
        };
        // A form gives how many tokens it takes, any name that clings to it, and the variable.
        let find = |form: &dyn Fn(usize) -> Option<(usize, String, String)>| {
            let mut before_next = same_level(body)
                .take_while(|(_, lexeme)| !matches!(lexeme.token, Token::Differential(_)));
            before_next.find_map(|(index, _)| Some((index, form(index)?)))
        };
        let Some((index, (length, before, name))) =
            find(&joined).or_else(|| find(&apart)).or_else(|| find(&clinging))
        else {
            let nested = same_level(body).any(|(_, lexeme)| lexeme.token == Token::Integral);
            let hint = if nested { " Integrals cannot be nested." } else { "" };
            return Err(Fault::at(
                &tokens[sign].span,
                format!(
                    "needs its variable: write int(y(t), t), or ∫ y(t) dt with dt outside any bracket or fraction.{hint}"
                ),
            ));
        };
        let span = body[index].span.start..body[index + length - 1].span.end;
        let factor = (!before.is_empty()).then(|| Token::Name(canonical(&before)));
        let replacement = factor
            .into_iter()
            .chain([Token::Differential(name)])
            .map(|token| Lexeme { token, span: span.clone() });
        let first = sign + 1 + index;
        tokens.splice(first..first + length, replacement);
    }
    Ok(tokens)
}
