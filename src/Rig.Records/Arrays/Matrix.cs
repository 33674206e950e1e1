using Rig.Records.Binary;

namespace Rig.Records.Arrays;

/// <summary>Real numbers, split along their shorter side. A scalar is one column of one.</summary>
internal sealed record Matrix(double[][] Columns) : Variable
{
    /// <summary>What the variables around it say of each column.</summary>
    public Label?[] Labels { get; } = new Label?[Columns.Length];

    public double? Scalar => Columns is [[var only]] ? only : null;

    /// <summary>Reads an array's numbers, or passes over them if they are none or have over two dimensions.</summary>
    public static Variable Read(ByteReader reader, ArrayLayout layout, string what, Tally tally)
    {
        var bytes = layout.Count * layout.Format.Size;
        reader.Need(bytes, what);
        long[] sides = [.. layout.Sides.Where(side => side != 1)];
        if (bytes == 0 || sides.Length > 2)
        {
            reader.Skip((long)bytes, what);
            return new Unread(bytes > 0 ? $"{sides.Length} dimensions" : null);
        }

        var (rows, columns) = (sides.FirstOrDefault(1), sides.Length == 2 ? sides[1] : 1);
        var (channels, samples) = (Math.Min(rows, columns), Math.Max(rows, columns));
        tally.Add(samples > 1 ? channels : 0, samples);
        return new Matrix(rows >= columns == layout.ByColumn
            ? [.. Enumerable.Range(0, (int)channels).Select(_ => reader.Numbers(layout.Format, samples, what))]
            : reader.Interleaved(layout.Format, (int)channels, samples, what));
    }

    /// <summary>Labels each column, from its index and the label that it has so far.</summary>
    public Matrix Labelled(Func<int, Label, Label> label)
    {
        for (var index = 0; index < Labels.Length; index++)
        {
            Labels[index] = label(index, Labels[index] ?? new Label());
        }

        return this;
    }

    /// <summary>A name for one column out of a name for all.</summary>
    public string? NameOf(int index, string? whole) =>
        Columns.Length == 1 || whole is null ? whole : $"{whole}_{index + 1}";
}

/// <summary>What a file says of a column, beyond its variable's name. Whatever is null stays as it was.</summary>
internal sealed record Label
{
    public string? Name { get; init; }

    public string? Unit { get; init; }

    public ChannelRole? Role { get; init; }

    public double? RateHz { get; init; }

    public double? StartSeconds { get; init; }

    public Channel On(Channel channel) => channel with
    {
        Name = Name ?? channel.Name,
        Variable = channel.Name,
        Unit = Unit ?? channel.Unit,
        Role = Role ?? channel.Role,
        RateHz = RateHz is > 0 and var rate && double.IsNormal(rate) ? rate : channel.RateHz,
        StartSeconds = StartSeconds is { } start && double.IsFinite(start) ? start : channel.StartSeconds,
    };
}
