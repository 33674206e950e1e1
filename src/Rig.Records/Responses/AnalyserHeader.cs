namespace Rig.Records.Responses;

/// <summary>What the lines above a table say about a spectrum, each as a label and a value.</summary>
internal sealed class AnalyserHeader
{
    public AnalyserHeader(IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            if (line.Split([':', '=', '\t', ',', ';'], 2) is [var label, var value])
            {
                Take(ChannelNames.Key(label), value.Trim(' ', '\t', ',', ';', '"', ':', '='));
            }
        }
    }

    /// <summary>The size of the horizontal axis's unit, if that is a frequency.</summary>
    public double? HertzPerUnit { get; private set; }

    /// <summary>Whether the values are said to be complex, in whichever form.</summary>
    public bool IsComplex { get; private set; }

    /// <summary>Whether the values are said to be magnitudes and phases.</summary>
    public bool IsPolar { get; private set; }

    /// <summary>The name of the one signal in the file.</summary>
    public string? Signal { get; private set; }

    private void Take(string key, string value)
    {
        if (key.TrimEnd('s') is "xaxisunit" or "xunit" or "xaxi" or "xlabel" or "xaxislabel" or "xunitlabel"
            or "horizontalunit" or "hunit" or "abscissa" or "abscissaunit" or "xdimension")
        {
            HertzPerUnit = ColumnWords.HertzIn(value) ?? HertzPerUnit;
        }
        else if (key is "domain" or "xdomain" && ColumnWords.Says(value, " frequency "))
        {
            HertzPerUnit ??= 1;
        }
        else if (key is "datatype" or "type" or "format" or "dataformat" or "coordinates" or "yaxis" or "values")
        {
            IsPolar |= ColumnWords.Says(value, " phase polar ");
            IsComplex |= IsPolar || ColumnWords.Says(value, " complex imag imaginary ");
        }
        else if (key == "signal" && value.Length > 0)
        {
            Signal = ChannelNames.Printable(value);
        }
    }
}
