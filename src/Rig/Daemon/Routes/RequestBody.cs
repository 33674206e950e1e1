using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Rig.Daemon.Routes;

/// <summary>Reads JSON bodies, whatever their content type, with errors that name the field.</summary>
internal static class RequestBody
{
    /// <summary>The limit for every request but an upload.</summary>
    public const int MostBytes = 256 << 10;

    /// <summary>No body at all is the same as <c>{}</c>.</summary>
    public static async Task<T> Read<T>(HttpRequest request)
    {
        var type = (JsonTypeInfo<T>)ApiJson.Default.GetTypeInfo(typeof(T))!;
        using var buffer = new MemoryStream();
        await request.Body.CopyToAsync(buffer, request.HttpContext.RequestAborted);
        JsonElement json;
        try
        {
            json = JsonElement.Parse(
                buffer.Length == 0 ? "{}"u8 : buffer.ToArray(),
                new JsonDocumentOptions { MaxDepth = 16, AllowDuplicateProperties = false });

            // Text that is not Unicode shows only when it is decoded.
            await using var decoder = new Utf8JsonWriter(Stream.Null);
            json.WriteTo(decoder);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new UsageException($"The body is not valid JSON: {error.Message}", error);
        }

        try
        {
            return json.ValueKind == JsonValueKind.Object
                ? json.Deserialize(type)!
                : throw new UsageException("The body must be a JSON object.");
        }
        catch (JsonException error)
        {
            var fields = type.Properties.Where(field => !field.IsExtensionData)
                .Select(field => field.IsRequired ? $"{field.Name} (required)" : field.Name);
            string fault = error.Path is ['$', _, ..]
                ? $"{error.Path.TrimStart('$', '.')} is not a field, or has the wrong kind of value"
                : "A field is missing";
            throw new UsageException($"{fault}. The fields are {string.Join(", ", fields)}.", error);
        }
    }
}
