using System.Runtime.InteropServices;
using PureHDF;
using Rig.Records.Arrays;
using Rig.Records.Binary;

namespace Rig.Records.Hdf5;

/// <summary>
/// Reads MATLAB's variables from HDF5. The attribute MATLAB_class says what each is, and its dimensions are stored in
/// reverse. A cell array is a dataset of references into the group #refs#, and so is each field of a struct array.
/// </summary>
internal sealed class Mat73Variables(IH5Group file, Datasets datasets, Workspace workspace)
{
    private const string ClassKey = "MATLAB_class";

    /// <summary>The library would search the whole file for each reference.</summary>
    private readonly Lazy<Dictionary<ulong, IH5Object>> referred = new(() => file.LinkExists("#refs#")
        ? file.Group("#refs#").Children().DistinctBy(Internals.Address).ToDictionary(Internals.Address)
        : []);

    private Tally tally = new();
    private int mostItems = Limits.MostChannels;

    public Fields Top() => [.. file.Children().Where(child => !child.Name.StartsWith('#'))
        .OrderBy(child => child.Name, StringComparer.Ordinal)
        .Select(child => (child.Name, Read(child, child.Name, 0)))];

    /// <summary>The cells that hold the insides of the file's objects.</summary>
    public IReadOnlyList<Variable> ObjectCells()
    {
        const string Path = "#subsystem#/MCOS";
        (tally, mostItems) = (new Tally(countsChannels: false), Limits.MostVariables);
        return file.LinkExists(Path) && file.Get(Path) is IH5Dataset cells
            ? (ReadCells(cells, "the objects", 0) as CellArray)?.Items ?? []
            : [];
    }

    private Variable Read(IH5Object? found, string path, int depth)
    {
        workspace.CountVariable();
        if (found is not (IH5Group or IH5Dataset) || depth > Limits.MostNesting)
        {
            return new Unread(depth > Limits.MostNesting
                ? $"nested more than {Limits.MostNesting} deep"
                : "a broken link");
        }

        var attributes = Datasets.Attributes(found);
        var kind = attributes.Text(ClassKey);
        return found switch
        {
            _ when attributes.Number("MATLAB_empty") > 0 || kind is "function_handle" => new Unread(),
            _ when attributes.Get("MATLAB_sparse") is not null => new Unread("sparse"),
            IH5Group group => ReadStructs(group, attributes, path, depth),
            IH5Dataset dataset when Datasets.Objection(dataset) is { } objection => new Unread(objection),
            IH5Dataset { Type.Class: H5DataTypeClass.Reference } cells => ReadCells(cells, path, depth),
            IH5Dataset text when kind == "char" => ReadText(text, path),

            // 3 marks an object of a newer class, whose numbers are a link.
            IH5Dataset link when attributes.Number("MATLAB_object_decode") == 3 =>
                new ObjectLink(kind ?? "", ReadNumbers(link, path, new Tally(countsChannels: false)) as Matrix),
            _ => ReadNumbers((IH5Dataset)found, path, tally),
        };
    }

    /// <summary>
    /// Rows of reversed dimensions are MATLAB's columns, so a matrix splits as in any other HDF5 file.
    /// </summary>
    private Variable ReadNumbers(IH5Dataset dataset, string path, Tally count) => datasets.Read(dataset, path, count);

    private Variable ReadText(IH5Dataset text, string path) =>
        Datasets.Sides(text.Space) is [<= Limits.MostNameLength, 1]
        && ReadNumbers(text, path, new Tally()) is Matrix { Columns: [var codes] }
            ? new Phrase(new string(Array.ConvertAll(codes, code => (char)code)))
            : new Unread();

    private Variable ReadCells(IH5Dataset cells, string path, int depth)
    {
        if (ArrayLayout.CountOf(Datasets.Sides(cells.Space)) > mostItems)
        {
            return new Unread($"more than {mostItems:N0} structs or cells");
        }

        var addresses = MemoryMarshal.Cast<byte, ulong>(datasets.Bytes(cells, $"'{ChannelNames.Printable(path)}'"));
        return new CellArray([.. addresses.ToArray().Select((address, index) =>
            Read(referred.Value.GetValueOrDefault(address), $"{path}{{{index + 1}}}", depth + 1))]);
    }

    private Variable ReadStructs(IH5Group group, Fields attributes, string path, int depth)
    {
        var order = attributes.Items("MATLAB_fields").OfType<Phrase>().Select(name => name.Text).ToList();
        var children = group.Children().OrderBy(child => (uint)order.IndexOf(child.Name)).ToList();
        Fields fields = [.. children.Select(child => (child.Name, Read(child, $"{path}.{child.Name}", depth + 1)))];
        var kind = attributes.Text(ClassKey) is not "struct" and var name ? name : null;
        var isArray = children is [IH5Dataset { Type.Class: H5DataTypeClass.Reference } first, ..]
            && !first.AttributeExists(ClassKey);
        if (!isArray || fields[0].Value is not CellArray { Items.Count: var count })
        {
            return isArray ? fields[0].Value : new Structs([fields], kind);
        }

        Fields Item(int index) => [.. fields.Select(field =>
            (field.Name, (field.Value as CellArray)?.Items.ElementAtOrDefault(index) ?? new Unread()))];
        return new Structs([.. Enumerable.Range(0, count).Select(Item)], kind);
    }
}
