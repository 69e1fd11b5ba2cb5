//! A guess at a gcd, from its images in one variable.

use crate::algebra::modular::{Base, Bivariate, Dense, Search, Univariate};
use crate::algebra::poly::Over;
use crate::algebra::random::Random;
use crate::run::Stop;

impl<D: Base> Search<'_, D> {
    /// A polynomial whose degree in `main` is at least the gcd's, and whose primitive part is probably the gcd's.
    /// `leading` is a multiple of the gcd's initial; giving it to every image makes the images agree.
    pub(super) fn guess_gcd(
        &mut self,
        f: &Over<D>,
        g: &Over<D>,
        leading: &Over<D>,
        main: usize,
        attempt: u32,
    ) -> Result<Option<Over<D>>, Stop> {
        let (budget, one) = (self.budget, self.ring.one());
        let degrees = [f, g].map(|f| f.degree_in(main) as usize);
        let (mut degree, mut ready) = (None, None);
        let rebuilt = D::rebuild(self, f, attempt, |ring, random| {
            let anchor = ring.random_anchor(main, random, budget);
            let reduce = |f| ring.reduce::<D>(f, budget);
            let (inputs, line) = ([&reduce(f)?, &reduce(g)?, &reduce(leading)?], anchor.line);
            let images = inputs.iter().map(|f| anchor.univariate(f)).collect::<Result<Vec<_>, _>>()?;
            let Some(start) = scaled_gcd(line, &images)?.filter(|_| images[0].len() > degrees[0]) else {
                return Ok(None);
            };
            if *degree.get_or_insert(start.len() - 1) != start.len() - 1 {
                return Ok(None);
            }
            ready = [(0, &one), (degrees[0], f), (degrees[1], g)].into_iter().find(|(own, _)| Some(*own) == degree);
            if ready.is_some() {
                return Ok(Some(Vec::new()));
            }
            anchor.interpolate(&inputs, &[start], random, |inputs, known, point, random| {
                Ok(bivariate_gcd(line, inputs, &known[0], point, random)?.map(|image| vec![image]))
            })
        })?;
        let guess = ready.map(|(_, f)| f.clone()).or_else(|| rebuilt?.pop());
        Ok(guess.filter(|guess| !guess.is_zero() && Some(guess.degree_in(main) as usize) == degree))
    }
}

/// The gcd of the first two images, with the third as its leading coefficient.
fn scaled_gcd(line: Univariate, images: &[Dense]) -> Result<Option<Dense>, Stop> {
    let Some(&leading) = images[2].first() else { return Ok(None) };
    Ok(Some(line.scale(&line.gcd(&images[0], &images[1])?, leading)).filter(|gcd| !gcd.is_empty()))
}

/// Newton's interpolation from the image `known` at `point`, until a further point changes nothing.
fn bivariate_gcd(
    line: Univariate,
    inputs: &[Bivariate],
    known: &Dense,
    point: u64,
    random: &mut Random,
) -> Result<Option<Bivariate>, Stop> {
    let (field, most_rows) = (line.field, inputs[0].len().min(inputs[1].len()));
    let (mut rows, mut nodes) = (vec![known.clone()], vec![field.difference(0, point), 1]);
    let mut misses = 0;
    while rows.len() < most_rows {
        let point = field.random(random);
        let at = |f: &Bivariate| {
            let (mut sum, mut power) = (Vec::new(), 1);
            for row in f {
                line.add_multiple(&mut sum, power, row)?;
                power = field.product(power, point);
            }
            Ok(sum)
        };
        let weight = line.value(&nodes, point);
        let image = scaled_gcd(line, &inputs.iter().map(at).collect::<Result<Vec<_>, Stop>>()?)?;
        let Some(image) = image.filter(|image| weight != 0 && image.len() == known.len()) else {
            misses += 1;
            if misses > 2 + rows.len() {
                return Ok(None);
            }
            continue;
        };
        let correction = line.scale(&line.sub(&image, &at(&rows)?), field.inverse(weight));
        if correction.is_empty() {
            break;
        }
        rows.push(Vec::new());
        for (row, &factor) in rows.iter_mut().zip(&nodes) {
            line.add_multiple(row, factor, &correction)?;
        }
        nodes = line.mul(&nodes, &[field.difference(0, point), 1])?;
    }
    Ok(Some(rows))
}
