//! JavaScript's conversions of a whole string, on UTF-16 code units. Each is evaluated directly, and has
//! a transducer that is built when a pre-image first needs it.

mod case;
mod uri;

use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec;
use core::cell::OnceCell;

use automata::{Automaton, Realtime, Transducer};
use base::{Budget, Letter, Stop, Word};

use super::{
    Anatomy, Construction, Counting, Known, Machine, PreImage, Recipe, Results, StringFunction,
    Traits,
};

/// Those of URIs have no result where JavaScript throws an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Conversion {
    LowerCase,
    UpperCase,
    EncodeUri,
    EncodeUriComponent,
    DecodeUriComponent,
}

impl Conversion {
    pub fn name(self) -> &'static str {
        match self {
            Conversion::LowerCase => "toLowerCase",
            Conversion::UpperCase => "toUpperCase",
            Conversion::EncodeUri => "encodeURI",
            Conversion::EncodeUriComponent => "encodeURIComponent",
            Conversion::DecodeUriComponent => "decodeURIComponent",
        }
    }

    /// The source of a regex that finds a match in just the strings that have a result.
    pub fn domain(self) -> Option<&'static str> {
        match self {
            Conversion::LowerCase | Conversion::UpperCase => None,
            Conversion::EncodeUri | Conversion::EncodeUriComponent => Some(uri::WELL_FORMED),
            Conversion::DecodeUriComponent => Some(uri::WELL_ENCODED),
        }
    }

    fn apply(self, word: &[Letter]) -> Option<Word> {
        match self {
            Conversion::LowerCase => Some(case::convert(word, str::to_lowercase)),
            Conversion::UpperCase => Some(case::convert(word, str::to_uppercase)),
            Conversion::EncodeUri => uri::encode(word, uri::KEPT_IN_URI),
            Conversion::EncodeUriComponent => uri::encode(word, uri::KEPT_IN_COMPONENT),
            Conversion::DecodeUriComponent => uri::decode(word),
        }
    }

    /// As a total function, which gives the empty word where JavaScript throws.
    pub fn into_function(self) -> ConversionFunction {
        let (main, sigma) = Default::default();
        ConversionFunction(Rc::new(Shared { conversion: self, main, sigma }))
    }
}

pub struct ConversionFunction(Rc<Shared>);

struct Shared {
    conversion: Conversion,
    /// For the lower case, this turns every Σ into σ.
    main: OnceCell<Rc<Transducer>>,
    /// The transducer that goes before that one, and turns a final Σ into ς.
    sigma: OnceCell<Rc<Transducer>>,
}

fn once(
    cell: &OnceCell<Rc<Transducer>>,
    build: impl FnOnce() -> Result<Transducer, Stop>,
) -> Result<Rc<Transducer>, Stop> {
    if let Some(known) = cell.get() {
        return Ok(known.clone());
    }
    let built = Rc::new(build()?);
    Ok(cell.get_or_init(|| built).clone())
}

impl Shared {
    fn main(&self, budget: &Budget) -> Result<Rc<Transducer>, Stop> {
        once(&self.main, || {
            let partial = match self.conversion {
                Conversion::LowerCase => return case::transducer(false, budget),
                Conversion::UpperCase => return case::transducer(true, budget),
                Conversion::EncodeUri => uri::encoder(uri::KEPT_IN_URI),
                Conversion::EncodeUriComponent => uri::encoder(uri::KEPT_IN_COMPONENT),
                Conversion::DecodeUriComponent => uri::decoder(),
            };
            uri::made_total(partial, self.conversion.domain().unwrap_or_default(), budget)
        })
    }

    fn sigma(&self, budget: &Budget) -> Result<Rc<Transducer>, Stop> {
        once(&self.sigma, || case::sigma_transducer(budget))
    }

    fn whole(&self, budget: &Budget) -> Result<Option<Rc<Transducer>>, Stop> {
        let main = self.main(budget)?;
        if self.conversion != Conversion::LowerCase {
            return Ok(Some(main));
        }
        let both = Realtime::of(&*self.sigma(budget)?, budget)?.zip(Realtime::of(&main, budget)?);
        both.map(|(first, second)| Ok(Rc::new(first.then(&second, budget)?.to_transducer())))
            .transpose()
    }
}

impl StringFunction for ConversionFunction {
    fn name(&self) -> &str {
        self.0.conversion.name()
    }

    fn arity(&self) -> usize {
        1
    }

    fn evaluate(&self, arguments: &[Word], budget: &Budget) -> Result<Results, Stop> {
        budget.spend(1 + arguments[0].len())?;
        budget.reserve(arguments[0].len(), 9 * size_of::<Letter>())?;
        Ok(Results::One(self.0.conversion.apply(&arguments[0]).unwrap_or_default()))
    }

    fn pre_image(
        &self,
        result: &Automaton,
        _: &mut Known<'_>,
        budget: &Budget,
    ) -> Result<PreImage, Stop> {
        let main = self.0.main(budget)?;
        let mut automaton = main.pre_image(result, budget)?;
        if self.0.conversion == Conversion::LowerCase && case::tells_sigmas_apart(result) {
            automaton = self.0.sigma(budget)?.pre_image(&automaton, budget)?;
        }
        Ok(PreImage::single(automaton, Construction::Through(Machine::OneWay(main))))
    }

    fn traits(&self) -> Traits {
        let [shown, exact, rough] = [(); 3].map(|()| self.0.clone());
        let sketch = Recipe::new(move |budget| {
            Ok(Some(Rc::new(case::with_either_sigma(&*rough.main(budget)?))))
        });
        let notation = match self.0.conversion.domain() {
            None => vec![String::new(), format!(".{}()", self.name())],
            Some(_) => vec![],
        };
        let traits = Traits {
            notation,
            counting: Counting::Counters,
            anatomy: Anatomy::Transducer(Recipe::new(move |budget| shown.main(budget).map(Some))),
            transducer: Some(Recipe::new(move |budget| exact.whole(budget))),
            sketch: (self.0.conversion == Conversion::LowerCase).then_some(sketch),
            ..Traits::default()
        };
        traits.deterministic().total()
    }

    fn image(&self, arguments: &[Automaton], budget: &Budget) -> Result<Option<Automaton>, Stop> {
        let only = arguments[0].only_word().map(|only| self.evaluate(&[only], budget));
        Ok(only.transpose()?.map(Results::into_automaton))
    }
}
