using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Rig.Results;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(ResultDocument))]
internal sealed partial class ResultJson : JsonSerializerContext
{
    private static readonly Lazy<JsonTypeInfo<ResultDocument>> Contract = new(() =>
        (JsonTypeInfo<ResultDocument>)new JsonSerializerOptions(Default!.Options)
        {
            TypeInfoResolver = Default.WithAddedModifier(LeaveOutUnknownGains),
        }.GetTypeInfo(typeof(ResultDocument)));

    /// <summary>How a result of any kind of test is written and read.</summary>
    public static JsonTypeInfo<ResultDocument> Document => Contract.Value;

    public static void Write(Utf8JsonWriter writer, ResultDocument document) =>
        JsonSerializer.Serialize(writer, document, Document);

    private static void LeaveOutUnknownGains(JsonTypeInfo type)
    {
        foreach (var property in type.Properties)
        {
            if (type.Type == typeof(ModeEntry) && property.Name.StartsWith("gain", StringComparison.Ordinal))
            {
                property.IsRequired = false;
                property.ShouldSerialize = (mode, _) => ((ModeEntry)mode).Gains.Count > 0;
            }
        }
    }
}
