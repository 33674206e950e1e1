using Rig.Records.Arrays;
using Rig.Records.Binary;

namespace Rig.Records.NumPy;

/// <summary>
/// Reads one structured array, as numpy.genfromtxt and pandas' to_records make, with a channel for each field.
/// </summary>
internal sealed class NpyRecords(Workspace workspace, string name)
{
    private readonly Scope _scope = name.Length == 0 ? workspace.Top : workspace.Top.Enter(name);
    private readonly List<(string Name, Field Field, string? TimeUnit)> _columns = [];
    private double _frameBytes;
    private bool _isPickled;

    /// <exception cref="FormatException">The fields are not described as NumPy does it.</exception>
    public void Read(ByteReader reader, List<object> fields, long[] sides)
    {
        AddFields(fields, "");
        var frames = ArrayLayout.CountOf(sides);
        if (_isPickled || _columns.Count == 0 || frames == 0)
        {
            return;
        }

        reader.Need(frames * _frameBytes, "the array");
        if (sides.Count(side => side > 1) > 1)
        {
            workspace.Omit(workspace.Top, name, "a matrix of records");
            return;
        }

        workspace.Reserve(_columns.Count, (long)frames);
        var samples = reader.Interleaved([.. _columns.Select(column => column.Field)], (int)_frameBytes, (long)frames, "the array");
        foreach (var (column, values) in _columns.Zip(samples))
        {
            workspace.AddVector(_scope, column.Name, values, column.TimeUnit);
        }
    }

    private void AddFields(List<object> fields, string prefix)
    {
        foreach (var field in fields)
        {
            if (field is not List<object> { Count: 2 or 3 } parts)
            {
                throw new FormatException("a field is not a name and a type");
            }

            // A field with a title is named by the pair (title, name).
            var own = (parts[0] is List<object> and [_, var second] ? second : parts[0]) as string ?? throw new FormatException("a field has no name");
            var path = ChannelNames.Printable(prefix + own);
            var count = parts.Count == 3 ? ArrayLayout.CountOf(NpyReader.Sides(parts[2])) : 1;
            if (parts[1] is List<object> inner && count == 1)
            {
                AddFields(inner, path + ".");
            }
            else
            {
                AddField(path, NpyType.Parse(parts[1] as string ?? throw new FormatException("a field's type is not one that Rig reads")), count);
            }
        }
    }

    private void AddField(string path, NpyType type, double count)
    {
        var offset = _frameBytes;
        _frameBytes += count * type.Size;
        if (!(_frameBytes <= Limits.MostPieceBytes))
        {
            throw new FormatException($"one record would be longer than {Limits.MostPieceBytes:N0} bytes");
        }

        _isPickled |= type.Letter == 'O';
        if (type.Format is { } format)
        {
            Limits.Check(_columns.Count + (long)count, 0);
            _columns.AddRange(Enumerable.Range(0, (int)count)
                .Select(index => (count == 1 ? path : $"{path}_{index + 1}", new Field((int)offset + index * format.Size, format), type.TimeUnit)));
        }
        else if (type.Objection is { } objection)
        {
            workspace.Omit(_scope, path, objection);
        }
    }
}
