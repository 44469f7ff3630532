using System.Text.Json.Serialization;
using EdgeGateway.Devices.Rigs;
using EdgeGateway.Gateway.Http;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Workspaces;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    WriteIndented = true,
    RespectRequiredConstructorParameters = true,
    Converters = [typeof(WordConverter<ChannelKind>)])]
[JsonSerializable(typeof(Workspace))]
[JsonSerializable(typeof(ImpedancePlan))]
internal sealed partial class WorkspaceJson : JsonSerializerContext;
