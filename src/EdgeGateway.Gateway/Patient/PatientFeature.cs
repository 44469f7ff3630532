using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using EdgeGateway.Gateway.Box;
using EdgeGateway.Gateway.Http;
using EdgeGateway.Gateway.Workspaces;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Patient;

[JsonConverter(typeof(WordConverter<PatientState>))]
internal enum PatientState
{
    Idle,
    Scheduled,
    Well,
    Paused,
    Checking,
    Electrode,
    Battery,
    Unplug,
    Fault,
}

/// <param name="Position">Where the workspace gives one. The page knows those of standard names.</param>
internal sealed record LooseElectrode(string Name, ChannelKind Kind, ScalpPosition? Position);

/// <summary>All that a patient learns of the gateway.</summary>
internal sealed record PatientView(PatientState State, IReadOnlyList<LooseElectrode> Electrodes);

internal sealed class PatientFeature(Station station) : IFeature
{
    private readonly ScreenButton button = new(station);

    public IJsonTypeInfoResolver Json => PatientJson.Default;

    public void Map(RouteGroupBuilder api)
    {
        api.MapGet("/patient", View).OpenTo(Audience.Patient).WithSummary("Whether all is well, or what the patient should do");
        api.MapPost("/patient/events", () => button.PressAsync()).OpenTo(Audience.Patient).WithSummary("Marks a patient event, and succeeds only once that is on the card");
    }

    private PatientView View()
    {
        var state = StateOf(Conditions.Of(station));
        return new(state, state == PatientState.Electrode && station.Acquirer.Current is { } acquisition
            ? [.. station.Status.LooseElectrodes.Select(name => new LooseElectrode(
                name,
                acquisition.Measured.SelectMany(stream => stream.Channels).FirstOrDefault(channel => channel.Name == name)?.Kind ?? ChannelKind.Other,
                acquisition.Workspace.Channels.FirstOrDefault(channel => !channel.Off && channel.Name == name)?.Position))]
            : []);
    }

    /// <summary>The screen says what the box's own light and display say. A condition that it has no words for calls the staff.</summary>
    private PatientState StateOf(Condition condition) =>
        condition == Conditions.Idle ? (station.Control.Plan is null ? PatientState.Idle : PatientState.Scheduled)
        : condition == Conditions.Recording ? PatientState.Well
        : condition == Conditions.Paused ? PatientState.Paused
        : condition == Conditions.Checking ? PatientState.Checking
        : condition == Conditions.LooseElectrode ? PatientState.Electrode
        : condition == Conditions.LowBattery ? PatientState.Battery
        : condition == Conditions.Unplug ? PatientState.Unplug
        : PatientState.Fault;
}

[JsonSerializable(typeof(PatientView))]
internal sealed partial class PatientJson : JsonSerializerContext;
