// The peer: Faust's state-variable filter, in stereo, morphed as sallen's is, with four smoothed controls.
import("stdfaust.lib");
cutoff = hslider("cutoff", 1000, 20, 20000, 0.01) : si.smoo;
q = hslider("q", 2, 0.5, 40, 0.01) : si.smoo;
mode = hslider("mode", 0, 0, 1, 0.01) : si.smoo;
band = hslider("band", 4, 0, 16, 0.01) : si.smoo;
morph = _ <: fi.svf.lp(cutoff, q) * (1 - mode),
             fi.svf.bp(cutoff, q) * (2 * (1 - mode) * mode * band / q),
             fi.svf.hp(cutoff, q) * mode :> _;
process = morph, morph;
