namespace Rig.Records.Roles;

/// <summary>Reads a channel's <see cref="Label"/> from the words and units that test engineers use.</summary>
internal static class Labels
{
    /// <summary>
    /// Labels channels together, since a word that they all share ("Input 1", "Input 2") says nothing.
    /// </summary>
    public static Dictionary<Channel, Label> Of(IReadOnlyList<Channel> channels)
    {
        var words = channels.Select(channel => ChannelNames.Words(channel.Name)).ToList();
        var common = words[0].FindAll(word => words.TrueForAll(name => name.Contains(word)));
        return channels.Zip(words)
            .ToDictionary(pair => pair.First, pair => Of(pair.First, [.. pair.Second.Except(common)]));
    }

    /// <summary>A name without its numbers, which u1 and u2 share.</summary>
    public static string Stem(Channel channel) => string.Join(' ', ChannelNames.Words(channel.Name));

    private static Label Of(Channel channel, List<string> words)
    {
        if (channel.IsMarkedAsDrive)
        {
            return Label.Input;
        }

        // In a MAT-file, the name of a structure's field follows the last dot.
        var symbol = ChannelNames.Words(channel.Name.Split('.')[^1]) is [var only] && words.Contains(only) ? only : "";
        var said = words.Select(OfWord).Append(OfSymbol(symbol)).Append(OfUnit(channel.Unit))
            .Where(label => label != Label.None).Distinct().ToList();
        return said.Count == 0 || (said.Count > 1 && said.Contains(Label.Response)) ? Label.None : said.Min();
    }

    private static Label OfWord(string word) => word switch
    {
        "input" or "inputs" or "excitation" or "stimulus" or "hammer" => Label.Input,
        "force" or "forces" or "torque" or "kraft" or "fuerza" => Label.Force,
        "drive" or "shaker" or "command" or "cmd" or "dac" => Label.Drive,
        "reference" or "ref" or "setpoint" or "base" or "ground" or "table" => Label.Reference,
        "output" or "outputs" or "response" or "resp" or "acc" or "accel" or "acceleration" or "accelerometer"
            or "vel" or "velocity" or "disp" or "displacement" or "pos" or "position" or "strain"
            or "mic" or "microphone" => Label.Response,
        _ => Label.None,
    };

    /// <summary>These mean something only as a whole name: "acc_u" is no input, and "disp_in" is in inches.</summary>
    private static Label OfSymbol(string name) => name switch
    {
        "u" or "in" or "vin" => Label.Input,
        "r" => Label.Reference,
        "y" or "out" or "vout" => Label.Response,
        _ => Label.None,
    };

    private static Label OfUnit(string? unit) => unit?.Replace("^", "").Replace('²', '2') switch
    {
        "N" or "kN" or "mN" or "lbf" or "kgf" or "Nm" => Label.Force,
        "g" or "G" or "mg" or "gal" or "m/s2" or "cm/s2" or "mm/s2" or "in/s2" or "m/s" or "mm/s" or "in/s" or "ips"
            or "m" or "mm" or "um" or "µm" or "μm" or "nm" or "mil" or "strain" => Label.Response,
        _ => Label.None,
    };
}
