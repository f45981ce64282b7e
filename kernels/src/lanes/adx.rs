//! The steps of 64-bit arithmetic in assembly. ADCX and ADOX carry two chains at once.
#![allow(unsafe_code)]

use super::scalar::Steps;

/// Only `backend::dispatch` names this type, once [`detected`] holds.
#[derive(Clone, Copy)]
pub struct Adx;

/// Whether the CPU can run [`Adx`].
pub fn detected() -> bool {
    is_x86_feature_detected!("bmi2") && is_x86_feature_detected!("adx")
}

impl Steps for Adx {
    #[inline(always)]
    fn add_product(mut sum: [u64; 5], a: &[u64; 4], k: u64) -> [u64; 5] {
        // SAFETY: the CPU has BMI2 and ADX (see `Adx`). The code reads the four words of `a`, and
        // writes only the flags and the registers declared as outputs.
        unsafe {
            std::arch::asm!(
                "xor {low:e}, {low:e}",
                "mulx {high}, {low}, qword ptr [{a}]",
                "adcx {s0}, {low}",
                "adox {s1}, {high}",
                "mulx {high}, {low}, qword ptr [{a} + 8]",
                "adcx {s1}, {low}",
                "adox {s2}, {high}",
                "mulx {high}, {low}, qword ptr [{a} + 16]",
                "adcx {s2}, {low}",
                "adox {s3}, {high}",
                "mulx {high}, {low}, qword ptr [{a} + 24]",
                "adcx {s3}, {low}",
                "adox {s4}, {high}",
                "adc {s4}, 0",
                a = in(reg) a,
                in("rdx") k,
                low = out(reg) _,
                high = out(reg) _,
                s0 = inout(reg) sum[0],
                s1 = inout(reg) sum[1],
                s2 = inout(reg) sum[2],
                s3 = inout(reg) sum[3],
                s4 = inout(reg) sum[4],
                options(pure, readonly, nostack),
            );
        }
        sum
    }

    #[inline(always)]
    fn subtract(mut a: [u64; 4], b: [u64; 4], modulus: &[u64; 4]) -> [u64; 4] {
        // SAFETY: every x86-64 CPU has these instructions. The code reads the four words of
        // `modulus`, and writes only the flags and the registers declared as outputs.
        unsafe {
            std::arch::asm!(
                "sub {a0}, {b0}",
                "sbb {a1}, {b1}",
                "sbb {a2}, {b2}",
                "sbb {a3}, {b3}",
                // All ones if there was a borrow, to mask the modulus with.
                "sbb {b0}, {b0}",
                "mov {b1}, {b0}",
                "mov {b2}, {b0}",
                "mov {b3}, {b0}",
                "and {b0}, qword ptr [{modulus}]",
                "and {b1}, qword ptr [{modulus} + 8]",
                "and {b2}, qword ptr [{modulus} + 16]",
                "and {b3}, qword ptr [{modulus} + 24]",
                "add {a0}, {b0}",
                "adc {a1}, {b1}",
                "adc {a2}, {b2}",
                "adc {a3}, {b3}",
                modulus = in(reg) modulus,
                a0 = inout(reg) a[0],
                a1 = inout(reg) a[1],
                a2 = inout(reg) a[2],
                a3 = inout(reg) a[3],
                b0 = inout(reg) b[0] => _,
                b1 = inout(reg) b[1] => _,
                b2 = inout(reg) b[2] => _,
                b3 = inout(reg) b[3] => _,
                options(pure, readonly, nostack),
            );
        }
        a
    }
}
