use std::fmt;

/// Everything that was wrong with the data files of one load.
#[derive(Clone, Debug, Default)]
pub struct LoadError {
    pub(crate) mistakes: Vec<Mistake>,
    pub(crate) unlisted: usize,
}

/// One thing wrong in a data file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mistake {
    /// The file, with the sheet of a workbook or the symbol of a JSON file.
    pub source: String,
    /// The row and the column, counted from 1. In JSON the row counts the symbol's entries.
    pub cell: Option<(usize, usize)>,
    /// What was found, and the remedy.
    pub message: String,
}

impl LoadError {
    const MOST_LISTED: usize = 20;

    /// The first mistakes found, up to 20.
    pub fn mistakes(&self) -> &[Mistake] {
        &self.mistakes
    }

    /// How many there were in all.
    pub fn count(&self) -> usize {
        self.mistakes.len() + self.unlisted
    }

    /// The message is made only if it will be listed.
    pub(crate) fn add(
        &mut self,
        source: &str,
        cell: Option<(usize, usize)>,
        message: impl FnOnce() -> String,
    ) {
        if self.mistakes.len() < Self::MOST_LISTED {
            self.mistakes.push(Mistake {
                source: source.to_owned(),
                cell,
                message: message(),
            });
        } else {
            self.unlisted += 1;
        }
    }

    pub(crate) fn into_result(self) -> crate::Result<()> {
        if self.mistakes.is_empty() {
            Ok(())
        } else {
            Err(crate::Error::Load(Box::new(self)))
        }
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.cell {
            Some((row, column)) => write!(
                f,
                "{}, row {row}, column {column}: {}",
                self.source, self.message
            ),
            None => write!(f, "{}: {}", self.source, self.message),
        }
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let [only] = &self.mistakes[..] {
            return only.fmt(f);
        }
        write!(f, "the data have {} mistakes:", self.count())?;
        self.mistakes
            .iter()
            .try_for_each(|mistake| write!(f, "\n  {mistake}"))?;
        if self.unlisted > 0 {
            write!(f, "\n  ... and {} more", self.unlisted)?;
        }
        Ok(())
    }
}

impl std::error::Error for LoadError {}
