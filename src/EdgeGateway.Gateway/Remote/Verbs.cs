using EdgeGateway.Devices.Rigs;
using EdgeGateway.Gateway.Recording;
using EdgeGateway.Journal.Writing;
using EdgeGateway.Link.Remote;
using EdgeGateway.Signals;
using Microsoft.Extensions.Logging;

namespace EdgeGateway.Gateway.Remote;

/// <summary>What the archive or a button can ask of a gateway. A new verb is a line in <see cref="All"/>; the archive passes on any.</summary>
internal static class Verbs
{
    private const int MaxMarkerLength = 1000;

    private static readonly Verb[] All =
    [
        new("status", [], (station, _) => Task.FromResult(Status(station))),
        new("marker", ["TEXT"], (station, arguments) => station.Requests.AskAsync((_, writer) => Mark(writer, arguments[0]))),
        new("stop", [], (station, _) => station.Requests.AskAsync(Stop)),
        new("record", [], (station, _) => Task.FromResult(Record(station))),
        OnRig("pause", rig => rig.IsPaused = true, "The recording is paused."),
        OnRig("resume", rig => rig.IsPaused = false, "The recording goes on."),
        OnRig("impedance", rig => rig.CheckImpedance(), "The electrodes are being checked."),
        OnRig("test-signal", rig => rig.SetTestSignal(true), "The test signal is on."),
        OnRig("monitor", rig => rig.SetTestSignal(false), "The electrodes' own signal is on."),
    ];

    /// <summary>Called on the uplink's thread, so a verb that takes time must not block.</summary>
    public static async Task<CommandResult> ExecuteAsync(Station station, RemoteCommand command)
    {
        if (Array.Find(All, verb => verb.Name == command.Verb && verb.Parameters.Length == command.Arguments.Count) is not { } verb)
        {
            return new(Ok: false, $"This gateway knows these commands: {string.Join(", ", All.Select(known => string.Join(' ', [known.Name, .. known.Parameters])))}.");
        }

        // The arguments may tell of the patient, and the log is on the card.
        station.Log.LogInformation("Command: {Verb}", verb.Name);
        try
        {
            return new(Ok: true, await verb.Run(station, command.Arguments));
        }
        catch (Exception failure) when (failure is UserException or IOException)
        {
            return new(Ok: false, failure.Message);
        }
    }

    private static Verb OnRig(string name, Action<Rig> work, string answer) => new(name, [], (station, _) => station.Requests.AskAsync((recorder, _) =>
    {
        work(recorder.Rig);
        return answer;
    }));

    private static string Record(Station station)
    {
        if (station.Settings.Plan is null || station.Status.Recording is not null)
        {
            throw new UserException(station.Settings.Plan is null ? "The settings name no source." : "The gateway is already recording.");
        }

        station.RecordingWanted.Set();
        return "A recording is starting.";
    }

    private static string Status(Station station) => string.Join('\n', (string[])
    [
        station.Status.Recording is { } recording ? $"Recording {recording.Id}, at {recording.ElapsedSeconds:F1} s." : "Not recording.",
        $"{station.Store.BacklogBytes} bytes are not receipted, and {station.Store.Disk.FreeBytes} are free.",
        $"Sealed mode is {(station.Settings.IsSealed ? "on" : "off")}.",
        .. station.Status.Problems,
    ]);

    private static string Mark(JournalWriter writer, string text)
    {
        if (string.IsNullOrWhiteSpace(text) || text.Length > MaxMarkerLength)
        {
            throw new UserException($"A marker has 1 to {MaxMarkerLength} characters.");
        }

        var onset = writer.TimelineSeconds;
        writer.Append(new Marker(onset - writer.OriginSeconds, 0, Marker.Comment, text), arrivedAt: 0);
        writer.Sync();
        return writer.IsDiskFull || writer.Fault is not null
            ? throw new UserException($"The marker may not have been stored. {writer.Fault?.Message ?? "The disk is full."}")
            : $"The marker is at {onset:F1} s of recording {writer.Recording}.";
    }

    private static string Stop(Recorder recorder, JournalWriter writer)
    {
        recorder.RequestEnd();
        return $"Recording {writer.Recording} is ending.";
    }

    private sealed record Verb(string Name, string[] Parameters, Func<Station, IReadOnlyList<string>, Task<string>> Run);
}
