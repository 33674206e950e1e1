using Rig.Records.Timing;

namespace Rig.Records.Arrays;

/// <summary>A sample rate that a scalar variable gives, by a name such as fs, Ts or dt.</summary>
/// <param name="Variable">The variable's full name.</param>
/// <param name="Hz">The rate.</param>
internal sealed record StatedRate(string Variable, double Hz)
{
    private static readonly (string Suffix, double Size)[] RateUnits = [("", 1), ("hz", 1), ("khz", 1e3)];
    private static readonly (string Suffix, double PerSecond)[] PeriodUnits = [("", 1), ("s", 1), ("sec", 1), ("seconds", 1), ("ms", 1e3), ("us", 1e6)];

    /// <summary>The rate that a scalar states, or null if it is something else.</summary>
    public static StatedRate? Of(Scope scope, string name, double value)
    {
        var key = ChannelNames.Key(name);
        var hz = RateUnits.Where(unit => Matches(key, unit.Suffix, RateNames.IsRate)).Select(unit => value * unit.Size)
            .Concat(PeriodUnits.Where(unit => Matches(key, unit.Suffix, IsPeriod)).Select(unit => unit.PerSecond / value))
            .FirstOrDefault();
        return hz > 0 && double.IsNormal(hz) ? new StatedRate(scope.PathOf(name), hz) : null;
    }

    public bool AgreesWith(StatedRate other) => Math.Abs(Hz / other.Hz - 1) < 1e-4;

    public override string ToString() => $"'{ChannelNames.Printable(Variable)}' gives {Hz:G6} Hz";

    /// <summary>
    /// In a program's variables, unlike an instrument's heading, Ts and a sample time can only be the period.
    /// </summary>
    private static bool IsPeriod(string key) => RateNames.IsPeriod(key) || key == "ts" || RateNames.IsOfSampling(key, "time");

    private static bool Matches(string key, string unit, Func<string, bool> isName) =>
        key.EndsWith(unit, StringComparison.Ordinal) && key[..^unit.Length] is var stem && (isName(stem) || isName(RateNames.WithoutQualifier(stem)));
}
