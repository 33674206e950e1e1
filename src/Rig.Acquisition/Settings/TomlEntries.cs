using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Rig.Acquisition.Settings;

/// <summary>Turns TOML into entries that know their lines.</summary>
internal sealed class TomlEntries(string source)
{
    public static Entry Read(string toml, string source)
    {
        var reader = new TomlEntries(source);
        var document = reader.Parse(toml);
        var top = Entry.Table(source);
        reader.AddAll(top, document.KeyValues);
        foreach (var table in document.Tables)
        {
            reader.AddAll(reader.Open(top, table), table.Items);
        }

        return top;
    }

    private DocumentSyntax Parse(string toml)
    {
        try
        {
            var document = SyntaxParser.Parse(toml, source, validate: true);
            var error = document.Diagnostics.Where(message => message.Kind == DiagnosticMessageKind.Error)
                .MinBy(message => message.Span.Start.Line);
            return error is null ? document : throw NotToml(PlaceOf(error.Span), error.Message);
        }
        catch (TomlException error)
        {
            throw NotToml(error.Line is { } line ? $"{source}, line {line}" : source, error.Message);
        }
    }

    private Entry Open(Entry top, TableSyntaxBase header)
    {
        string place = PlaceOf(header.Name!.Span);
        string[] path = PathOf(header.Name);
        if (header is not TableArraySyntax)
        {
            return Descend(top, path, place);
        }

        var parent = Descend(top, path[..^1], place);
        var list = parent.Keys.GetValueOrDefault(path[^1]) ?? new Entry(new List<Entry>(), place);
        var table = Entry.Table(place);
        (list.Value as List<Entry> ?? throw Redefined(path[^1], place)).Add(table);
        parent.Keys[path[^1]] = list;
        return table;
    }

    private void AddAll(Entry table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            string place = PlaceOf(pair.Key!.Span);
            string[] path = PathOf(pair.Key);
            if (!Descend(table, path[..^1], place).Keys.TryAdd(path[^1], EntryOf(pair.Value, place)))
            {
                throw Redefined(path[^1], place);
            }
        }
    }

    private Entry EntryOf(ValueSyntax? value, string place)
    {
        if (value is InlineTableSyntax inline)
        {
            var table = Entry.Table(place);
            AddAll(table, inline.Items.Select(item => item.KeyValue!));
            return table;
        }

        object plain = value switch
        {
            IntegerValueSyntax integer => (double)integer.Value,
            FloatValueSyntax real => real.Value,
            BooleanValueSyntax flag => flag.Value,
            StringValueSyntax text => text.Value ?? "",
            ArraySyntax list => list.Items.Select(item => EntryOf(item.Value, PlaceOf(item.Span))).ToList(),
            _ => throw new SettingsException(
                $"{place}: a setting is a number, true or false, text in quotes, or a list."),
        };
        return new Entry(plain, place);
    }

    private static Entry Descend(Entry table, string[] path, string place)
    {
        foreach (string key in path)
        {
            table.Keys.TryAdd(key, Entry.Table(place));
            var next = table.Keys[key];
            next = next.Value is List<Entry> and [.., var last] ? last : next;
            table = next.IsTable ? next : throw Redefined(key, place);
        }

        return table;
    }

    private static string[] PathOf(KeySyntax key) =>
    [
        .. key.DotKeys.Select(part => part.Key).Prepend(key.Key)
            .Select(part => (part is BareKeySyntax bare ? bare.Key?.Text : (part as StringValueSyntax)?.Value) ?? ""),
    ];

    private string PlaceOf(SourceSpan span) => $"{source}, line {span.Start.Line + 1}";

    private static SettingsException Redefined(string key, string place) =>
        new($"{place}: {Spelling.Shown(key)} is defined twice.");

    private static SettingsException NotToml(string place, string detail)
    {
        string advice = detail.StartsWith("Unexpected token", StringComparison.Ordinal)
            ? " Text goes in quotes, and a number has no unit and no comma."
            : "";
        return new(
            $"{place}: this is not valid TOML. "
            + $"{string.Concat(detail.Take(200).Select(c => char.IsControl(c) ? ' ' : c)).TrimEnd('.')}.{advice}");
    }
}
