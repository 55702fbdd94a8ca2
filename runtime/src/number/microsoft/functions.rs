//! The elementary functions, step for step as the originals computed them.
//!
//! Coefficients are in their stored form, highest power first, since no short decimal names them.

use super::narrow::Narrow;

const ONE: Narrow = Narrow(1.0);
const HALF: Narrow = Narrow(0.5);
const QUARTER: Narrow = Narrow(0.25);
const LN_2: Narrow = Narrow::unpacked(0x8031_7218);
const LOG2_E: Narrow = Narrow::unpacked(0x8138_AA3B);
const HALF_PI: Narrow = Narrow::unpacked(0x8149_0FDB);
const ROOT_OF_HALF: Narrow = Narrow::unpacked(0x8035_04F3);

/// What differs between the originals.
pub trait Recipes {
    /// For `x` above zero.
    fn log(x: Narrow) -> Narrow;
    /// e^`x`, given `x`/ln 2 and its floor.
    fn exp(x: Narrow, doublings: Narrow, floor: Narrow) -> Narrow;
    fn sin(x: Narrow) -> Narrow;
}

/// BASIC-80 5.21: Hart's approximations 2524, 1302 and 3341.
pub struct Later;

impl Recipes for Later {
    fn log(x: Narrow) -> Narrow {
        const ABOVE: [Narrow; 4] = table([0x8319_F79A, 0x8343_6324, 0x848D_CD75, 0x8283_7FA9]);
        const BELOW: [Narrow; 4] = table([0x8100_0000, 0x834D_B0E2, 0x8311_720A, 0x7F35_04F4]);
        let mantissa = x.scaled(-x.exponent());
        let of_mantissa = polynomial(mantissa, &ABOVE) / polynomial(mantissa, &BELOW);
        (of_mantissa + Narrow(x.exponent().into())) * LN_2
    }

    fn exp(_: Narrow, doublings: Narrow, floor: Narrow) -> Narrow {
        const POWER_OF_TWO: [Narrow; 7] = table([
            0x7459_887C,
            0x7726_97E0,
            0x7A1E_1DC4,
            0x7C63_505E,
            0x7E75_FE1A,
            0x8031_7218,
            0x8100_0000,
        ]);
        if doublings.exponent() < -24 {
            return ONE;
        }
        polynomial(doublings - floor, &POWER_OF_TWO).scaled(floor.0 as i32)
    }

    fn sin(x: Narrow) -> Narrow {
        const TURNS_PER_RADIAN: Narrow = Narrow::unpacked(0x7E22_F983);
        const SINE: [Narrow; 5] = table([
            0x861E_D7FB,
            0x8799_2665,
            0x8723_3458,
            0x86A5_5DE1,
            0x8349_0FDB,
        ]);
        if x.exponent() < -9 {
            return x;
        }
        let mut turn = fraction(x * TURNS_PER_RADIAN);
        if turn >= QUARTER {
            let from_trough = turn - QUARTER - HALF;
            turn = Narrow(from_trough.0.abs()) - QUARTER;
        }
        odd_polynomial(turn, &SINE)
    }
}

/// Altair 8K BASIC 4.0.
pub struct Earlier;

impl Recipes for Earlier {
    fn log(x: Narrow) -> Narrow {
        const LOG2: [Narrow; 3] = table([0x8019_56AA, 0x8076_22F1, 0x8238_AA45]);
        let mantissa = x.scaled(-x.exponent());
        let ratio = ONE - ROOT_OF_HALF.scaled(1) / (mantissa + ROOT_OF_HALF);
        (odd_polynomial(ratio, &LOG2) - HALF + Narrow(x.exponent().into())) * LN_2
    }

    fn exp(x: Narrow, _: Narrow, floor: Narrow) -> Narrow {
        const DECAY: [Narrow; 8] = table([
            0x7494_2E40,
            0x772E_4F70,
            0x7A88_026E,
            0x7C2A_A0E6,
            0x7EAA_AA50,
            0x7F7F_FFFF,
            0x8180_0000,
            0x8100_0000,
        ]);
        let ceiling = floor + ONE;
        polynomial(ceiling * LN_2 - x, &DECAY).scaled(ceiling.0 as i32)
    }

    fn sin(x: Narrow) -> Narrow {
        const SINE: [Narrow; 5] = table([
            0x861E_D7BA,
            0x8799_2664,
            0x8723_3458,
            0x86A5_5DE0,
            0x8349_0FDA,
        ]);
        let to_crest = QUARTER - fraction(x / HALF_PI.scaled(2));
        let turn = if to_crest.0 >= 0.0 {
            QUARTER - to_crest
        } else {
            Narrow((to_crest + HALF).0.abs()) - QUARTER
        };
        odd_polynomial(turn, &SINE)
    }
}

/// Infinite from 126 doublings on, where the originals' last multiplication overflowed.
pub fn exp<R: Recipes>(x: Narrow) -> Narrow {
    let doublings = x * LOG2_E;
    if doublings.0 >= 126.0 {
        Narrow(f64::INFINITY)
    } else if doublings.0 <= -128.0 {
        Narrow(0.0)
    } else {
        R::exp(x, doublings, doublings.floor())
    }
}

pub fn cos<R: Recipes>(x: Narrow) -> Narrow {
    R::sin(x + HALF_PI)
}

pub fn atan(x: Narrow) -> Narrow {
    const ARCTANGENT: [Narrow; 9] = table([
        0x783B_D74A,
        0x7B84_6E02,
        0x7C2F_C1FE,
        0x7D9A_3174,
        0x7D5A_3D84,
        0x7E91_7FC8,
        0x7E4C_BBE4,
        0x7FAA_AA6C,
        0x8100_0000,
    ]);
    let size = Narrow(x.0.abs());
    let angle = if size < ONE {
        odd_polynomial(size, &ARCTANGENT)
    } else {
        HALF_PI - odd_polynomial(ONE / size, &ARCTANGENT)
    };
    if x.0 < 0.0 { -angle } else { angle }
}

const fn table<const N: usize>(packed: [u32; N]) -> [Narrow; N] {
    let mut values = [ONE; N];
    let mut index = 0;
    while index < N {
        values[index] = Narrow::unpacked(packed[index]);
        index += 1;
    }
    values
}

fn fraction(x: Narrow) -> Narrow {
    x - x.floor()
}

#[inline(always)]
fn polynomial<const N: usize>(x: Narrow, coefficients: &[Narrow; N]) -> Narrow {
    let rest = coefficients[1..].iter();
    rest.fold(coefficients[0], |sum, &coefficient| sum * x + coefficient)
}

#[inline(always)]
fn odd_polynomial<const N: usize>(x: Narrow, coefficients: &[Narrow; N]) -> Narrow {
    polynomial(x * x, coefficients) * x
}
