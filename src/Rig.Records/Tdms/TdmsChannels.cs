using Rig.Records.Timing;

namespace Rig.Records.Tdms;

/// <summary>Gives a TDMS file's channels the names, units, rates and scales that their properties state.</summary>
internal static class TdmsChannels
{
    private const string DefaultIncrement =
        "The file states 1 Hz, which LabVIEW also writes when it is told no rate. If that is wrong, give --rate.";

    public static List<Channel> Of(List<TdmsObject> objects, List<string> notes)
    {
        var filled = objects.Where(found => found.Names.Length == 2).ToLookup(found =>
            found.Traces.Count > 0 && found.Traces.Values.All(trace => trace.Count > 0));
        var unread = filled[false].Where(found => found.Index is { Count: > 0, Scalers: [{ Type.Kind: null }, ..] });
        if (unread.ToList() is [var first, .. var more])
        {
            notes.Add($"Not read: '{Printable(first)}' ({first.Index!.Scalers[0].Type.Description})"
                + (more.Count > 0 ? $" and {more.Count} more." : "."));
        }

        var groups = filled[true].GroupBy(found => found.Names[0]).ToList();
        var parents = objects.Where(found => found.Names.Length < 2).ToLookup(found => found.Names.FirstOrDefault());
        var channels = new List<Channel>();
        var taken = new HashSet<string>();
        var repeats = new List<string>();
        foreach (var group in groups)
        {
            // Groups with the same channels are runs made one after another, and must not be mixed.
            var isRepeat = group.All(found => taken.Contains(found.Names[1]));
            var later = isRepeat ? Started(group.First()) - Started(groups[0].First()) ?? 0 : 0;
            repeats.AddRange(isRepeat ? [group.Key] : []);
            taken.UnionWith(group.Select(found => found.Names[1]));
            foreach (var found in group)
            {
                var channel = ToChannel([found, .. parents[group.Key].Take(1), .. parents[null].Take(1)], notes);
                channels.Add(channel with
                {
                    Name = groups.Count > 1 ? $"{group.Key}/{channel.Name}" : channel.Name,
                    StartSeconds = channel.StartSeconds + later,
                    Role = isRepeat && !TimeNames.SuggestsTime(channel) ? ChannelRole.Aside : channel.Role,
                });
            }
        }

        if (repeats is [var repeat, ..])
        {
            notes.Add($"The group '{ChannelNames.Printable(repeat)}'{(repeats.Count > 1 ? " and others" : "")} repeats "
                + "the channels of an earlier one, which is used. For another, give both --input and --output.");
        }

        return channels;
    }

    private static string Printable(TdmsObject found) => ChannelNames.Printable(string.Join('/', found.Names));

    private static double? Started(TdmsObject found) => found.Number("wf_start_time");

    /// <param name="line">A channel, then its group and the file, whose properties hold where it has none.</param>
    /// <param name="notes">Takes what the user should know.</param>
    private static Channel ToChannel(TdmsObject[] line, List<string> notes)
    {
        var own = line[0];
        var scaling = new Scaling(Array.Find(line, owner => Scaling.CountIn(owner) > 0
            || owner.Text("NI_Scaling_Status") == "scaled") ?? own, own.Traces);
        if (own.Traces.Values.FirstOrDefault(trace => trace.HoldsTimes) is { Samples: var stamps })
        {
            return new Channel(own.Names[1], Array.ConvertAll(stamps, stamp => stamp - stamps[0]))
            {
                Unit = "s",
                Role = ChannelRole.Time,
            };
        }

        var samples = scaling.Apply();
        if (scaling.Unapplied is { } kind)
        {
            notes.Add($"'{Printable(own)}' has a scale of the kind '{ChannelNames.Printable(kind, 40)}', which Rig "
                + "does not apply. Its values are left unscaled, so its gains are not in the scaled unit.");
        }

        var axis = own.Text("wf_xunit_string");
        var second = axis is null ? 1 : Units.Seconds(axis);
        var start = own.Number("wf_start_offset") * second;
        return new Channel(own.Names[1], samples)
        {
            Unit = scaling.Unapplied is null ? own.Text("unit_string") ?? own.Text("NI_UnitDescription") : null,
            RateHz = second is null ? null : Rate(line, second.Value, notes),
            StartSeconds = start is { } known && double.IsFinite(known) ? known : 0,
        };
    }

    /// <summary>
    /// LabVIEW writes an increment of 1 for a waveform that was given none, so another property wins.
    /// </summary>
    private static double? Rate(TdmsObject[] line, double second, List<string> notes)
    {
        var period = line[0].Number("wf_increment") * second;
        var stated = line.Select(owner => owner.StatedRateHz).FirstOrDefault(rate => rate is not null);
        if (period == 1 && stated is null && !notes.Contains(DefaultIncrement))
        {
            notes.Add(DefaultIncrement);
        }

        return period > 0 && double.IsNormal(1 / period.Value) && (period != 1 || stated is null) ? 1 / period : stated;
    }
}
