namespace Rig.Records.Tdms;

/// <summary>
/// Turns stored values into volts, g or strain. The NI_Scale[n] properties chain scales by their input sources, and
/// the last of them gives the channel. Names and meanings are as the npTDMS library reads them.
/// </summary>
/// <param name="owner">The object that has the properties: the channel, its group or the file.</param>
/// <param name="traces">The channel's stored values.</param>
internal sealed class Scaling(TdmsObject owner, Dictionary<long, Trace> traces)
{
    /// <summary>DAQmx chains three or four. The limit ends a chain that loops.</summary>
    private const int MostScales = 32;

    /// <summary>DAQmx writes a cubic, and leaves the count out in older files.</summary>
    private const int UsualCoefficients = 4, MostCoefficients = 64;

    private int scales;

    /// <summary>The kind of a scale that was passed over, such as a thermocouple's.</summary>
    public string? Unapplied { get; private set; }

    /// <summary>How many scales an object has yet to apply.</summary>
    public static long CountIn(TdmsObject owner) =>
        owner.Text("NI_Scaling_Status") == "scaled" ? 0
        : (long?)owner.Number("NI_Number_Of_Scales")
            ?? Enumerable.Range(1, MostScales)
                .LastOrDefault(count => owner.Text(Key(count - 1, "Scale_Type")) is not null);

    /// <summary>The scaled samples, in the array of the first trace.</summary>
    public double[] Apply()
    {
        var samples = traces.Values.MinBy(trace => trace.Samples.Length)!.Samples;
        if (CountIn(owner) is > 0 and var count && Output(count - 1) is var output)
        {
            for (var k = 0; k < samples.Length; k++)
            {
                samples[k] = output(k);
            }
        }

        return samples;
    }

    private static string Key(long scale, string name) => $"NI_Scale[{scale}]_{name}";

    private Func<int, double> Output(long scale)
    {
        if (++scales > MostScales)
        {
            throw Damaged("its scales refer to each other");
        }

        if (owner.Text(Key(scale, "Scale_Type")) is not { } kind)
        {
            var stored =
                (traces.GetValueOrDefault(scale) ?? (traces.Count == 1 ? traces.Values.First() : null))?.Samples
                ?? throw Damaged($"its scale {scale} has no input");
            return k => stored[k];
        }

        Func<int, double> Input(string name) =>
            Output((uint?)(long?)owner.Number(Key(scale, $"{kind}_{name}")) ?? Scaler.Stored);
        if (kind is "Add" or "Subtract")
        {
            var (left, right) = (Input("Left_Operand_Input_Source"), Input("Right_Operand_Input_Source"));
            return kind == "Add" ? k => right(k) + left(k) : k => right(k) - left(k);
        }

        var (input, curve) = (Input("Input_Source"), Curve(kind, name => Key(scale, $"{kind}_{name}")));
        return k => curve(input(k));
    }

    private Func<double, double> Curve(string kind, Func<string, string> key)
    {
        double Number(string name) => owner.Number(key(name)) ?? throw Damaged($"it lacks {key(name)}");
        double[] Numbers(string name, double count, int most) => count >= 0 && count <= most
            ? [.. Enumerable.Range(0, (int)count).Select(index => Number($"{name}[{index}]"))]
            : throw Damaged($"{key(name)} is said to have {count} values");
        double[] Points(string name) => Numbers(name, Number($"{name}_Size"), owner.Properties.Count);
        switch (kind)
        {
            case "Linear":
                return Polynomial([Number("Y_Intercept"), Number("Slope")]);
            case "Polynomial":
                var terms = owner.Number(key("Coefficients_Size")) ?? UsualCoefficients;
                return Polynomial(Numbers("Coefficients", terms, MostCoefficients));
            case "Table":
                return Table(Points("Scaled_Values"), Points("Pre_Scaled_Values"));
            case "Strain" when StrainBridge.Curve(Number) is { } strain:
                return strain;
            default:
                Unapplied = kind == "AdvancedAPI" ? Unapplied : kind;
                return value => value;
        }
    }

    private static Func<double, double> Polynomial(double[] rising) => value =>
    {
        var sum = 0.0;
        for (var power = rising.Length - 1; power >= 0; power--)
        {
            sum = sum * value + rising[power];
        }

        return sum;
    };

    /// <summary>Straight lines between the points, and level beyond them.</summary>
    private Func<double, double> Table(double[] from, double[] to)
    {
        Array.Sort(from, from.Length == to.Length && from.Length > 0 ? to : throw Damaged("its table is ragged"));
        return value => Array.BinarySearch(from, value) switch
        {
            >= 0 and var exact => to[exact],
            var after when ~after == 0 || ~after == from.Length => to[Math.Max(~after - 1, 0)],
            var after => double.Lerp(
                to[~after - 1], to[~after], (value - from[~after - 1]) / (from[~after] - from[~after - 1])),
        };
    }

    private RecordException Damaged(string sign) => new(ChannelNames.Printable(
        $"'{string.Join('/', owner.Names)}' cannot be scaled: {sign}.", 2 * Limits.MostNameLength));
}
