using System.Globalization;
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
        new("trigger", ["CODE"], (station, arguments) => Task.Run(() => SendTrigger(station, arguments[0]))),
    ];

    public static string Usage => string.Join(", ", All.Select(known => string.Join(' ', [known.Name, .. known.Parameters])));

    public static bool Knows(RemoteCommand command) => Find(command) is not null;

    /// <summary>Called on the uplink's thread, so a verb that takes time must not block.</summary>
    public static async Task<CommandResult> ExecuteAsync(Station station, RemoteCommand command)
    {
        if (Find(command) is not { } verb)
        {
            return new(Ok: false, $"This gateway knows these commands: {Usage}.");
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

    private static Verb? Find(RemoteCommand command) => Array.Find(All, verb => verb.Name == command.Verb && verb.Parameters.Length == command.Arguments.Count);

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

    private static string SendTrigger(Station station, string text)
    {
        var output = station.TriggerOutput ?? throw new UserException("The settings name no box.trigger_output.");
        var code = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : throw new UserException($"A code is a whole number from 0 to {output.MaxCode}.");
        var isMarked = station.Mark(new(output.Pulse(code), "Output", $"O{code,3}", output.PulseLength.TotalSeconds));
        return $"Code {code} was sent{(isMarked ? " and marked" : ", while nothing is recorded")}.";
    }

    private static string Status(Station station) => string.Join('\n', (string[])
    [
        station.Status.Recording is { } recording ? $"Recording {recording.Id}, at {recording.ElapsedSeconds:F1} s." : "Not recording.",
        $"{station.Store.BacklogBytes} bytes are not receipted, and {station.Store.Disk.FreeBytes} are free.",
        $"Sealed mode is {(station.Settings.IsSealed ? "on" : "off")}.",
        .. station.Status.Power.Battery is { } battery ? (string[])[$"The battery is at {battery.Percent:F0} %{(battery.HoursLeft is { } hours ? $", for about {hours:F1} h" : "")}."] : [],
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
