using Rig.Records.Binary;

namespace Rig.Records.Uff;

/// <summary>Reads time records or responses from a Universal File: SDRC's dataset 58, and its binary 58b.</summary>
internal sealed class UffReader : IFormatReader
{
    private const string Format = "Universal File 58";

    /// <summary>The first line that is not blank is the delimiter, and the next a dataset's number.</summary>
    public bool Recognises(ReadOnlySpan<byte> head)
    {
        var opened = false;
        foreach (var range in head.SplitAny("\r\n"u8))
        {
            var line = UffLines.Trim(head[range]);
            if (line.IsEmpty)
            {
                continue;
            }

            if (opened || !UffLines.IsDelimiter(line))
            {
                // A column of whole numbers may start with −1 too, but not with a function's or a header's number.
                return opened && UffDatasets.TryParseIdentifier(line, out var number, out _)
                    && (line[0] == ' ' || number is 58 or 151 or 164 or 2411);
            }

            opened = true;
        }

        return false;
    }

    public Recording Read(Stream stream, ReadOptions options)
    {
        var datasets = new UffDatasets(stream, header => header.OtherKind is null, new Tally());
        if (options.Responses is not { IsStated: true })
        {
            datasets.ReadAll();
        }

        if (datasets.Functions.Count == 0 && options.Responses is { } request
            && UffResponses.Read(stream, request) is { } responses)
        {
            return new Recording(Format, []) { Responses = responses };
        }

        if (datasets.Functions.Count == 0)
        {
            throw new RecordException(
                $"it is a Universal File with no time record{(datasets.OtherKinds.Count > 0 ? $", only {string.Join(" and ", datasets.OtherKinds)}" : "")}. "
                + (datasets.HasFunctions || datasets.OtherKinds.Count == 0
                    ? "rig identify takes complex frequency responses (dataset 58, function type 4). For anything "
                        + "else, export the time histories (function type 1) from the program that measured them."
                    : "Give a geometry with --geometry, and mode shapes to rig compare."));
        }

        var channels = new List<Channel>();
        var repeated = datasets.Functions.CountBy(record => record.Header.Name ?? "")
            .Where(name => name.Value > 1).Select(name => name.Key).ToHashSet();
        double[]? instants = null;
        foreach (var (index, (header, columns)) in datasets.Functions.Index())
        {
            if (!header.IsEven && !columns[0].AsSpan().SequenceEqual(instants))
            {
                instants = columns[0];
                channels.Add(new Channel("time", instants) { Role = ChannelRole.Time, Unit = header.TimeUnit });
            }

            var name = header.Name ?? $"record{index + 1}";
            channels.Add(Signal(header, repeated.Contains(name) && header.Point is { } point && point != name ? $"{name} {point}" : name, columns[^1]));
        }

        return new Recording(Format, channels);
    }

    private static Channel Signal(FunctionHeader header, string name, double[] samples)
    {
        var seconds = Units.Seconds(header.TimeUnit)!.Value;
        var rate = 1 / (header.Step * seconds);
        return new Channel(name, samples)
        {
            Unit = header.Unit,
            Point = header.Response,
            IsMarkedAsDrive = header.Quantity == UffQuantity.ExcitationForce,
            RateHz = header.IsEven && rate > 0 && double.IsNormal(rate) ? rate : null,
            StartSeconds = header.IsEven && double.IsFinite(header.Start * seconds) ? header.Start * seconds : 0,
        };
    }
}
