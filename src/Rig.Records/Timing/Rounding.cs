namespace Rig.Records.Timing;

/// <summary>
/// How coarsely a column was written: to some decimal place, to some significant digits, or in single precision.
/// </summary>
internal readonly record struct Rounding(double Place, int Digits, bool IsSingle)
{
    private const int MostDigits = 13;

    public static Rounding Of(ReadOnlySpan<double> values)
    {
        int place = int.MaxValue, digits = 1;
        var isSingle = true;
        for (var k = 0; k < values.Length; k += (values.Length / 4000) | 1)
        {
            if (values[k] is var value && double.IsNormal(value))
            {
                var own = 1;
                while (own < MostDigits && Math.Abs(ToDigits(value, own) - value) > 1e-14 * Math.Abs(value))
                {
                    own++;
                }

                digits = Math.Max(digits, own);
                place = Math.Min(place, Decade(value) - own + 1);
                isSingle &= (float)value == value;
            }
        }

        return new Rounding(place == int.MaxValue ? 0 : Math.Pow(10, place), digits, isSingle);
    }

    public static double ToDigits(double value, int digits)
    {
        var shift = digits - 1 - Decade(value);
        var scale = Math.Pow(10, Math.Abs(shift));
        return shift >= 0 ? Math.Round(value * scale) / scale : Math.Round(value / scale) * scale;
    }

    /// <summary>
    /// A round period or rate, if the fit cannot tell it from its own, so that rounded stamps give what exact ones do.
    /// </summary>
    public static double SimplestPeriod(double period, double scatter, int count)
    {
        var doubt = Math.Min(1, 10 / Math.Sqrt(count)) * scatter / count + 1e-13 * period;
        for (var digits = 1; digits <= 5; digits++)
        {
            var (byPeriod, byRate) = (ToDigits(period, digits), 1 / ToDigits(1 / period, digits));
            var round = Math.Abs(byRate - period) < Math.Abs(byPeriod - period) - 1e-13 * period ? byRate : byPeriod;
            if (Math.Abs(round - period) <= doubt)
            {
                return round;
            }
        }

        return period;
    }

    /// <summary>The smallest difference that could have been written near the larger of two values.</summary>
    public double Between(double one, double other)
    {
        var size = Math.Max(Math.Abs(one), Math.Abs(other));
        var single = IsSingle && size > 0 ? Math.ScaleB(1, Math.ILogB(size) - 23) : 0;
        return size > 0 ? Math.Max(Math.Max(Place, single), Math.Pow(10, Decade(size) - Digits + 1)) : Place;
    }

    private static int Decade(double value) => (int)Math.Clamp(Math.Floor(Math.Log10(Math.Abs(value))), -400, 400);
}
