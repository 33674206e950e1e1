namespace Rig.Records.Tdms;

/// <summary>
/// Strain from a Wheatstone bridge's voltage V. With r = (V − V₀) / V_ex, gauge factor G, Poisson's ratio ν and
/// L = 1 + R_lead / R_gauge, the balance of each of DAQmx's bridges solves to ε = −a·r / (G·(b + c·r)).
/// </summary>
internal static class StrainBridge
{
    private const double FullI = 10183, FullII = 10184, FullIII = 10185;
    private const double HalfI = 10188, HalfII = 10189, QuarterI = 10271, QuarterII = 10272;

    /// <summary>Null for a bridge of another kind.</summary>
    /// <param name="number">Gives the scale's property of a name.</param>
    public static Func<double, double>? Curve(Func<string, double> number)
    {
        var poisson = number("Poisson_Ratio");
        var leads = 1 + number("Lead_Wire_Resistance") / number("Gage_Resistance");
        (double, double, double)? terms = number("Configuration") switch
        {
            FullI => (1, 1, 0),
            FullII => (2, 1 + poisson, 0),
            FullIII => (2, 1 + poisson, 1 - poisson),
            HalfI => (4 * leads, 1 + poisson, 2 * (1 - poisson)),
            HalfII => (2 * leads, 1, 0),
            QuarterI or QuarterII => (4 * leads, 1, 2),
            _ => null,
        };
        if (terms is not var (a, b, c))
        {
            return null;
        }

        var (rest, excitation) = (number("Initial_Bridge_Voltage"), number("Voltage_Excitation"));
        var gain = number("Bridge_Shunt_Calibration_Gain_Adjustment") / number("Gage_Factor");
        return volts =>
        {
            var r = (volts - rest) / excitation;
            return -gain * a * r / (b + c * r);
        };
    }
}
