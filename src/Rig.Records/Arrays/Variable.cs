namespace Rig.Records.Arrays;

/// <summary>What a MAT or HDF5 file holds under one name.</summary>
internal abstract record Variable;

internal sealed record Phrase(string Text) : Variable;

internal sealed record CellArray(IReadOnlyList<Variable> Items) : Variable;

/// <summary>An array of structs or of objects, or one HDF5 group.</summary>
internal sealed record Structs(IReadOnlyList<Fields> Items, string? Class = null) : Variable;

/// <summary>Objects of one of MATLAB's newer classes, whose properties lie elsewhere in the file.</summary>
internal sealed record ObjectLink(string Class, Matrix? Reference) : Variable;

/// <summary>
/// Something that is no real vector. It has a reason if it may hold samples, and the user should know.
/// </summary>
internal sealed record Unread(string? Reason = null) : Variable;

/// <summary>Named variables in the file's order.</summary>
internal sealed class Fields : List<(string Name, Variable Value)>
{
    /// <summary>
    /// The first of these fields that is not empty, in any case, and with or without MATLAB's closing _.
    /// </summary>
    public Variable? Get(params string[] names) => names
        .SelectMany(name => FindAll(field => field.Name.TrimEnd('_').Equals(name, StringComparison.OrdinalIgnoreCase)))
        .Select(field => field.Value)
        .FirstOrDefault(
            value => value is not (Unread { Reason: null } or Phrase { Text: "" } or CellArray { Items: [] }));

    public string? Text(params string[] names) => (Get(names) as Phrase)?.Text;

    public double? Number(params string[] names) => (Get(names) as Matrix)?.Scalar;

    /// <summary>A cell array's items, or a lone value as the only one.</summary>
    public IReadOnlyList<Variable> Items(params string[] names) => Get(names) switch
    {
        CellArray cells => cells.Items,
        { } lone => [lone],
        null => [],
    };

    public string? TextAt(int index, params string[] names) =>
        Items(names).ElementAtOrDefault(index) is Phrase { Text: not "" and var text } ? text : null;
}
