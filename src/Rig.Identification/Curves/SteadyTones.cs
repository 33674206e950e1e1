using Rig.Identification.Fitting;
using Rig.Identification.Numerics;
using Rig.Identification.Reading;
using Rig.Identification.Scoring;

namespace Rig.Identification.Curves;

/// <summary>
/// Under a unit impulse a tone fits exactly as a pole does, so no score can choose. A narrow pole is a tone if it is
/// mains hum. In free motion it is also one if it does not decay, and in a frequency response if it is a spike on a
/// line or two that has none of a resonance's skirts.
/// </summary>
internal static class SteadyTones
{
    /// <summary>
    /// The half-widths, in lines, under which a pole may be steady, hum, or a spike that a window widened.
    /// </summary>
    private const double SteadyLines = 0.25, HumLines = 1, SpikeLines = 1.5;

    /// <summary>Hann's window spreads a tone over this many lines on either side.</summary>
    private const int Spread = 2;

    public static Assessment Apart(Assessment state)
    {
        var reader = new ModalParameters(state, Sensor.Displacement);
        var tones = state.Evidence
            .Where(one => one.Pole is { IsResonance: true, IsPinned: false } && IsTone(one, reader))
            .Select(one => one.Pole).ToList();
        return tones.Count == 0 ? state : new(JointDescent.Refine(state.Objective, state.Model.Select(pole =>
            tones.Contains(pole) ? pole.AsTone() : pole)));
    }

    private static bool IsTone(Evidence one, ModalParameters reader)
    {
        var (data, lines) = (one.Near.Data, one.Near.Data.Longest.Lines);
        var line = Math.Max(lines.Nearest(one.Pole.Frequency), 1);
        var width = one.Pole.Width / (lines[line] - lines[line - 1]);
        if (width > SpikeLines)
        {
            return false;
        }

        var isMains = Score.IsMains(data.ToHz(one.Pole.Frequency));
        return data.IsResponses
            ? (isMains && width < HumLines) || SkirtGain(one, line) < one.Scatter * Score.TermCharge(one.Freedoms)
            : width < SteadyLines
                && (isMains || Math.Abs(one.Pole.Damping) <= Score.SigmasForATerm * reader.Read(one).DampingStd);
    }

    /// <summary>The χ² that the pole gains on the lines that a spike would not reach.</summary>
    private static double SkirtGain(Evidence one, int line) => one.Near.Stretches.Sum(stretch =>
        Enumerable.Range(0, stretch.Own.Length).Where(k => Math.Abs(stretch.First + k - line) > Spread).Sum(k =>
            ((stretch.Own[k] + stretch.Residual[k]).Power() - stretch.Residual[k].Power())
            * stretch.Roots[k] * stretch.Roots[k]));
}
