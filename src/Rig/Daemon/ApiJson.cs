using System.Text.Json;
using System.Text.Json.Serialization;
using Rig.Daemon.Routes;
using Rig.Daemon.Runs;
using Rig.Daemon.Viewing;
using Rig.Monitoring;
using Rig.Procedures.Watching;

namespace Rig.Daemon;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(Accepted))]
[JsonSerializable(typeof(Alert))]
[JsonSerializable(typeof(Comparison))]
[JsonSerializable(typeof(HammerOrder))]
[JsonSerializable(typeof(IdentifyRequest))]
[JsonSerializable(typeof(JsonElement))]
[JsonSerializable(typeof(Labels))]
[JsonSerializable(typeof(List<Results.ChannelEntry>))]
[JsonSerializable(typeof(List<string>))]
[JsonSerializable(typeof(MonitorRequest))]
[JsonSerializable(typeof(Preview))]
[JsonSerializable(typeof(Problem))]
[JsonSerializable(typeof(RecordOverview))]
[JsonSerializable(typeof(RecordRequest))]
[JsonSerializable(typeof(RunInfo))]
[JsonSerializable(typeof(RunList))]
[JsonSerializable(typeof(RunRequest))]
[JsonSerializable(typeof(SchedulePlan))]
[JsonSerializable(typeof(Status))]
[JsonSerializable(typeof(Stream))]
[JsonSerializable(typeof(TraceRequest))]
[JsonSerializable(typeof(List<Trace>))]
[JsonSerializable(typeof(Trend))]
internal sealed partial class ApiJson : JsonSerializerContext;
