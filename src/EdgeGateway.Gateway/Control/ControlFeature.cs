using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using EdgeGateway.Devices.Rigs;
using EdgeGateway.Gateway.Http;
using EdgeGateway.Gateway.Remote;
using EdgeGateway.Gateway.Workspaces;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Control;

internal sealed record CommandRequest(string Verb, IReadOnlyList<string>? Arguments = null);

internal sealed record CommandAnswer(string Text);

/// <param name="RoundTripS">Of the browser's last request, which bounds how old its time is.</param>
internal sealed record PhoneTime(DateTimeOffset Utc, double RoundTripS);

internal sealed record RecordingView(Guid Id, double ElapsedS, double? RemainingS);

internal sealed record ElectrodeView(string Name, double? Kiloohms, string Level);

internal sealed record StatusView(
    string Gateway, RecorderPhase Phase, RigMode Mode, string Workspace, RecordingRequest? Request, RecordingView? Recording, string? Hazard,
    IReadOnlyList<ElectrodeView> Impedances, IReadOnlyList<string> LooseElectrodes, long DiskFreeBytes, double? DiskHoursLeft, long BacklogBytes,
    bool HasArchive, double? BatteryPercent, double? BatteryHoursLeft, bool Sealed, IReadOnlyList<string> Problems);

/// <summary>The state machine's routes.</summary>
internal sealed class ControlFeature(Station station) : IFeature
{
    /// <summary>A phone takes its time from its network, and is rarely off by more.</summary>
    private const double PhoneErrorSeconds = 1;

    public IJsonTypeInfoResolver Json => ControlJson.Default;

    public void Map(RouteGroupBuilder api)
    {
        api.MapGet("/status", Status).WithSummary("What the gateway is doing, and what is wrong");
        api.MapGet("/workspace", () => station.Control.Workspace).WithSummary("The workspace in use, with what it takes from the settings");
        api.MapPost("/commands", CommandAsync).WithSummary($"Gives a command: {Verbs.Usage}");
        api.MapPost("/recordings", async (RecordingRequest request) => new CommandAnswer(await Task.Run(() => station.Control.Record(request)))).WithSummary("Starts or schedules a recording");
        api.MapPut("/time", (PhoneTime time) => station.Clock.Hear(ClockQuality.Phone, time.Utc.UtcDateTime, PhoneErrorSeconds + Math.Clamp(time.RoundTripS, 0, 60)))
            .WithSummary("Offers the phone's time, which counts where the gateway has no better one");
    }

    private async Task<CommandAnswer> CommandAsync(CommandRequest request) =>
        await Verbs.ExecuteAsync(station, new(request.Verb, [.. request.Arguments?.Select(word => word ?? "") ?? []])) is var result && result.Ok ? new(result.Text) : throw new UserException(result.Text);

    private StatusView Status()
    {
        var (state, board, acquisition) = (station.Control.State, station.Status, station.Acquirer.Current);
        var electrodes = acquisition?.LastImpedance?.Electrodes.Select(electrode => new ElectrodeView(electrode.Name, electrode.Kiloohms, acquisition.Workspace.Impedance!.LevelOf(electrode)));
        return new(
            station.Store.Author.Gateway, state.Phase, state.Mode, state.Workspace, state.Request,
            board.Recording is { } running ? new(running.Id, running.ElapsedSeconds, running.RemainingSeconds) : null, station.Control.Hazard,
            [.. electrodes ?? []], board.LooseElectrodes, station.Store.Disk.FreeBytes, board.DiskHoursLeft, station.Store.BacklogBytes,
            station.Uplink is not null, board.Power.Battery?.Percent, board.Power.Battery?.HoursLeft, station.Settings.IsSealed, board.Problems);
    }
}

[JsonSerializable(typeof(StatusView))]
[JsonSerializable(typeof(Workspace))]
[JsonSerializable(typeof(CommandRequest))]
[JsonSerializable(typeof(CommandAnswer))]
[JsonSerializable(typeof(PhoneTime))]
internal sealed partial class ControlJson : JsonSerializerContext;
