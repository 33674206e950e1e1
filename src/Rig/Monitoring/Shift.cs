namespace Rig.Monitoring;

/// <summary>How far an estimate moved between two independent records.</summary>
/// <param name="Change">After less before.</param>
/// <param name="Std">The standard deviation of the change, from both error bars.</param>
/// <param name="Significant">Whether the change exceeds three of them.</param>
/// <param name="Percent">The change in per cent of the size before; null if that was zero.</param>
/// <param name="ErrorBars">The change over its standard deviation; null if that is zero.</param>
internal sealed record Shift(
    double Change, double Std, bool Significant, double? Percent = null, double? ErrorBars = null)
{
    /// <summary>Chance alone passes this once in 370 comparisons.</summary>
    public const double Sigmas = 3;

    public static Shift Between(double before, double beforeStd, double after, double afterStd)
    {
        static double? Finite(double ratio) => double.IsFinite(ratio) ? ratio : null;
        double change = after - before, std = double.Hypot(beforeStd, afterStd);
        return new(
            change,
            std,
            Math.Abs(change) > Sigmas * std,
            Finite(100 * change / Math.Abs(before)),
            Finite(change / std));
    }
}
