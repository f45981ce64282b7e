//! The inner step of a multiplication on MULX, with ADCX and ADOX carrying two chains at once.
#![allow(unsafe_code)]

use super::scalar::Multiplier;

/// Only `backend::dispatch` names this type, once [`detected`] holds.
#[derive(Clone, Copy)]
pub struct Adx;

/// Whether the CPU can run [`Adx`].
pub fn detected() -> bool {
    is_x86_feature_detected!("bmi2") && is_x86_feature_detected!("adx")
}

impl Multiplier for Adx {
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
}
