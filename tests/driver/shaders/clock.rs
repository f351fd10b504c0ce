//! The shader clock.

use crate::support::{dispatch, extensions, glsl, gpu_with, tiers};

#[test]
fn the_clock_goes_forward_within_a_shader_and_between_dispatches() {
    let source = "#extension GL_EXT_shader_explicit_arithmetic_types : require
        #extension GL_ARB_shader_clock : require
        #extension GL_EXT_shader_realtime_clock : require
        layout(binding = 0) buffer Out { uint64_t times[]; };
        void main() {
            times[0] = clockRealtimeEXT();
            uint64_t later = times[0];
            for (int i = 0; i < 1000000 && later == times[0]; i++) later = packUint2x32(clockRealtime2x32EXT());
            times[1] = later;
            times[2] = clockARB();
        }";
    for tier in tiers() {
        let gpu = gpu_with(&[("KILN_ISA", tier)], extensions(&[ash::vk::KHR_SHADER_CLOCK_NAME]));
        let read = || dispatch::<u64, u64>(&gpu, &glsl("comp", source), [1, 1, 1], &[&[0; 3]]);
        let times = [read(), read()].concat();
        assert!(times[0] > 0 && times[0] < times[1] && times[2] < times[3] && times.is_sorted(), "{tier}: {times:?}");
    }
}
