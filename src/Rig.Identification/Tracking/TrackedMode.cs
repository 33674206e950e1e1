using System.Numerics;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;

namespace Rig.Identification.Tracking;

/// <summary>One block of the live model: (R·U + C)/(z − e^λ) for each output, and its conjugate.</summary>
/// <param name="Pole">λ, in radians a tick.</param>
/// <param name="Residues">Each output's R.</param>
/// <param name="Transients">Each output's C, the motion that the window's ends cut off.</param>
internal sealed record TrackedMode(Complex Pole, Complex[] Residues, Complex[] Transients)
{
    /// <summary>One over the variance of the complex pole, from the present window alone.</summary>
    public double Information { get; init; }

    public double[] ResidueVariances { get; init; } = [];

    /// <summary>The χ² that it explains in the present window.</summary>
    public double Gain { get; init; }

    /// <summary>
    /// How many times larger the residual's power is on its peak than around it. Distortion does that.
    /// </summary>
    public double Roughness { get; init; } = 1;

    /// <summary>The last change of the pole, in standard deviations.</summary>
    public double LastStep { get; init; }

    /// <summary>What the samples before the present window said of it.</summary>
    public Memory? Earlier { get; init; }

    public bool IsListed { get; init; }

    /// <summary>For how many updates in a row it has deserved to join the list or, if it is in it, to leave.</summary>
    public int Streak { get; init; }

    /// <summary>The mode as it last stood clear, which is what is shown of it while it is about to leave.</summary>
    public TrackedMode? LastClear { get; init; }

    /// <summary>The half-power half-width.</summary>
    public double Width => Math.Abs(Pole.Real);

    public double DampingRatio => -Pole.Real / Pole.Magnitude;

    /// <summary>The standard deviation of either part of the pole.</summary>
    public double PoleStd => Math.Sqrt(0.5 / (Information + (Earlier?.Information ?? 0)));

    public double Evidence => Math.Sqrt(Gain + Math.Pow(Earlier?.Mode.Evidence ?? 0, 2));

    public static TrackedMode At(Complex pole, int outputs) => new(pole, new Complex[outputs], new Complex[outputs]);

    /// <summary>A mode that other samples gave, which the present window has not yet added to.</summary>
    public static TrackedMode From(Mode mode, TrackingOptions options)
    {
        var size = options.FromHz(mode.FrequencyHz);
        var pole = size * new Complex(-mode.DampingRatio, Math.Sqrt(1 - mode.DampingRatio * mode.DampingRatio));
        var std = Math.Max(size * mode.DampingStd, options.FromHz(mode.FrequencyStdHz));
        return At(pole, options.Outputs) with { Earlier = new(mode, pole, 0.5 / (std * std)), IsListed = true };
    }

    /// <summary>The mode as a result states it.</summary>
    /// <param name="options">The hold, the sensor and the lags.</param>
    /// <param name="delayLeft">The part of the delay, in ticks, that was not taken out of the samples.</param>
    public Mode Read(TrackingOptions options, double delayLeft)
    {
        var mode = Earlier is { } earlier && (ResidueVariances.Length == 0 || earlier.Information > Information)
            ? earlier.Mode
            : WithGains(options, delayLeft);
        return mode with
        {
            FrequencyHz = Pole.Magnitude / options.FromHz(1),
            FrequencyStdHz = PoleStd / options.FromHz(1),
            DampingRatio = DampingRatio,
            DampingStd = PoleStd / Pole.Magnitude,
            Evidence = Evidence,
        };
    }

    private Mode WithGains(TrackingOptions options, double delayLeft)
    {
        // The residue of gain · p^q / ((p/ω)² + 2ζp/ω + 1) is gain · λ^q · ω² / (2j · Im λ), which the hold then
        // scales.
        var held = options.Hold == Hold.BandLimited ? Complex.Exp(Pole) : Sampling.Phi1(Pole);
        var unit = Complex.Pow(Pole / options.PeriodSeconds, (int)options.Sensor) * Pole.Power()
            / new Complex(0, 2 * Pole.Imaginary) * held;
        Complex[] gains =
        [
            .. Residues.Zip(options.LagsSeconds, (residue, lag) =>
                residue / unit * Complex.Exp(Pole * (delayLeft - lag / options.PeriodSeconds))),
        ];
        var largest = gains.MaxBy(gain => gain.Magnitude);
        return new()
        {
            Gains = [.. gains.Select(gain => new[] { Math.CopySign(gain.Magnitude, gain.Real) })],
            GainStds = [.. ResidueVariances.Select(variance => new[] { Math.Sqrt(variance / 2) / unit.Magnitude })],
            GainPhasesDegrees =
            [
                .. gains.Select(gain =>
                    new[] { gain.Imaginary == 0 ? 0 : double.RadiansToDegrees(Math.Atan(gain.Imaginary / gain.Real)) }),
            ],
            Shape = Array.ConvertAll(gains, gain => largest == 0 ? 0 : gain / largest),
        };
    }

    /// <summary>An earlier estimate, which is the Gaussian prior of the next.</summary>
    internal sealed record Memory(Mode Mode, Complex Pole, double Information);
}
