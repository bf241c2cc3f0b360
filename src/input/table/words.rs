//! Words that planners use in their tables, in several languages, in lower case and without accents.

use crate::input::calendar::{Unit, folded};

const TOTALS: &str = "total totals subtotal subtotals grandtotal sum sums summe zwischensumme gesamtsumme gesamt \
                      insgesamt ergebnis gesamtergebnis totais totales totale totali subtotale totaux totaal subtotaal \
                      eindtotaal totalt somme suma soma somma summa razem celkem osszesen yhteensa toplam итого всего \
                      合計 合计 总计 總計 小计 小計 총계 합계 average avg ytd";
/// These only qualify a word for totals.
const QUALIFIERS: &str = "grand sub sous general geral generale overall result of all";
const NOTES: &str = "note notes comment comments remark remarks description desc memo obs observacao observacoes \
                     observacion observaciones nota notas comentario comentarios descricao descripcion commentaire \
                     commentaires remarque remarques bemerkung bemerkungen kommentar notiz notizen anmerkung \
                     beschreibung bezeichnung descrizione opmerking opmerkingen uom unit_of_measure";
const DATES: &str = "date due_date delivery_date week_start week_starting week_commencing week_beginning week_ending \
                     week_of week_no week_number iso_week calendar_week year_week year_month data fecha datum bucket";
const YEARS: &str = "year ano annee jahr anno jaar";
const PRODUCTS: &str = "item product sku article material part produto producto produit artikel articulo";
const QUANTITIES: &str = "qty forecast amount units orders quantidade qtd cantidad quantite menge demanda bedarf";
const SPREADSHEET_ERRORS: &str =
    "#N/A #REF! #DIV/0! #VALUE! #NAME? #NUM! #NULL! #SPILL! #CALC! #NV #BEZUG! #WERT! #N/D";

fn among(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// `Setup Cost` and `setup-cost` are `setup_cost`.
pub fn plain(heading: &str) -> String {
    let words = heading.split(|letter: char| letter.is_whitespace() || "_-".contains(letter));
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_").to_lowercase()
}

fn bare(heading: &str) -> String {
    folded(&plain(heading.trim_end_matches(['.', ':', '#'])))
}

/// If the text has a word for totals, its other words: none for `Grand total`, and `jam` for `jam Total`.
pub fn beside_total(text: &str) -> Option<Vec<String>> {
    let mut words = words(text);
    words.iter().any(|word| word.len() > 2 && among(TOTALS, word)).then(|| {
        words.retain(|word| !among(TOTALS, word) && !among(QUALIFIERS, word));
        words
    })
}

pub fn words(text: &str) -> Vec<String> {
    let text = folded(text);
    text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

pub fn heads_notes(heading: &str) -> bool {
    among(NOTES, &bare(heading))
}

pub fn heads_years(heading: &str) -> bool {
    among(YEARS, &bare(heading))
}

/// What a bare number under this heading counts, if it heads periods.
pub fn heads_periods(heading: &str) -> Option<Unit> {
    match bare(heading) {
        heading if among(DATES, &heading) => Some(if heading.contains("week") { Unit::Week } else { Unit::Unsaid }),
        heading => Unit::named(&heading).filter(|_| heading.len() > 1),
    }
}

/// Whether planners head the declared `column` like this too.
pub fn is_other_name(heading: &str, column: &str) -> bool {
    let heading = bare(heading);
    match column {
        "item" | "sku" | "product" | "component" => among(PRODUCTS, &heading),
        "demand" | "production" | "consumption" => among(QUANTITIES, &heading),
        "centre" => heading == "center",
        _ => false,
    }
}

/// Spreadsheets show a dash for 0, and people type one for nothing.
pub fn is_dash(text: &str) -> bool {
    matches!(text, "-" | "--" | "\u{2013}" | "\u{2014}" | "\u{2212}")
}

/// A formula's error, as it is saved in a CSV file.
pub fn is_spreadsheet_error(text: &str) -> bool {
    text.starts_with('#') && among(SPREADSHEET_ERRORS, text) || text.starts_with("Err:5")
}
