//! Numbers with a decimal point or a decimal comma.

/// No coordinate of a part is larger.
const LARGEST: f64 = 1e9;

/// Reads the numbers of one file, which must all have the same decimal mark.
#[derive(Default)]
pub struct Numbers {
    mark: Option<char>,
}

impl Numbers {
    pub fn read(&mut self, cell: &str) -> Result<f64, String> {
        let (number, mark) = parse(cell).ok_or_else(|| format!("`{cell}` is not a number"))?;
        match (self.mark, mark) {
            (Some(usual), Some(own)) if usual != own => Err(format!(
                "`{cell}` has a `{own}` where earlier numbers have a `{usual}`; use one decimal mark, and no mark \
                 for thousands"
            )),
            _ => {
                self.mark = self.mark.or(mark);
                Ok(number)
            }
        }
    }
}

/// The number, and its decimal mark: the last point or comma. The other of the two separates thousands.
pub fn parse(cell: &str) -> Option<(f64, Option<char>)> {
    let mark = cell.chars().rfind(|letter| matches!(letter, '.' | ','));
    let plain = cell.chars().filter_map(|letter| match letter {
        _ if Some(letter) == mark => Some('.'),
        '.' | ',' | '\'' | '’' => None,
        '−' | '–' => Some('-'),
        _ => (!letter.is_whitespace()).then_some(letter),
    });
    let mut groups =
        cell.split(mark.unwrap_or('.')).next()?.split(|letter: char| ".,'’ \u{a0}\u{202f}".contains(letter));
    groups.next();
    let number: f64 = plain.collect::<String>().parse().ok().filter(|_| groups.all(|group| group.len() == 3))?;
    let decimals = cell.rsplit(['.', ',']).next().filter(|_| mark.is_some()).unwrap_or_default();
    (number.abs() < LARGEST && !decimals.contains(char::is_whitespace)).then_some((number, mark))
}
