using System.CommandLine;
using EdgeGateway.Cli;
using EdgeGateway.Devices.Discovery;
using EdgeGateway.Devices.Triggers;
using EdgeGateway.Gateway.Acquiring;
using EdgeGateway.Gateway.Box.Power;
using EdgeGateway.Gateway.Recording;
using EdgeGateway.Gateway.Settings;
using EdgeGateway.Gateway.Status;
using EdgeGateway.Gateway.Workspaces;
using EdgeGateway.Journal.Writing;
using EdgeGateway.Link;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Commands;

internal static class RecordCommand
{
    /// <summary>After a signal, long enough for a working link to take the last entries, and short enough for whoever sent it.</summary>
    private static readonly TimeSpan UploadAfterStop = TimeSpan.FromSeconds(10);

    private static readonly Option<string[]> Source = new("--source") { Description = $"What to record; repeat it for several:\n{SourceCatalog.Help}", HelpName = "SPEC", Required = true };
    private static readonly Option<string[]> Trigger = new("--trigger") { Description = $"An input that makes markers; repeat it for several:\n{TriggerInputs.Help}", HelpName = "SPEC" };
    private static readonly Option<string> Impedance = new Option<string>("--impedance") { Description = "When to check the electrodes with a test current" }.AcceptOnlyFromAmong("start", "end", "both");
    private static readonly Option<bool> OnBattery = new("--on-battery") { Description = "Confirm that the board runs on a battery alone, for a device without isolation" };
    private static readonly Option<double?> Seconds = new("--seconds") { Description = "Stop after this much signal", HelpName = "N" };
    private static readonly Option<string> Speed = new Option<string>("--speed") { Description = "max reads a file or the synthetic amplifier without waiting" }.AcceptOnlyFromAmong("real", "max");
    private static readonly Option<int?> HttpPort = new("--http-port") { Description = "Serve the bedside console on this loopback port", HelpName = "P" };
    private static readonly Option<int?> RdaPort = new("--rda-port") { Description = "Serve the live signal to RDA clients on this loopback port", HelpName = "P" };
    private static readonly Option<bool> Offline = new("--offline") { Description = "Send nothing, though the gateway is enrolled" };
    private static readonly Option<bool> Sealed = new("--sealed") { Description = "Encrypt, so that only the archive can read the recording" };
    private static readonly Option<string> Id = new("--id") { Description = "The gateway's id, for a new data folder", HelpName = "NAME" };

    public static Command Create()
    {
        var command = new Command("record", "Make one recording, and print its id")
        {
            Source, CommonOptions.Data, Seconds, Speed, Trigger, Impedance, OnBattery, HttpPort, RdaPort,
            CommonOptions.Archive, Offline, Sealed, CommonOptions.Patience, CommonOptions.Level, Id,
        };
        command.SetAction(RecordAsync);
        return command;
    }

    private static async Task RecordAsync(ParseResult parsed, CancellationToken stop)
    {
        var (isFullSpeed, seconds, patience) = (parsed.GetValue(Speed) == "max", parsed.Positive(Seconds), CommonOptions.PatienceOf(parsed));
        var settings = new GatewaySettings(parsed.GetRequiredValue(CommonOptions.Data))
        {
            Id = parsed.GetValue(Id),
            Level = parsed.GetValue(CommonOptions.Level),
            Archive = parsed.GetValue(CommonOptions.Archive) is { } url ? BrokerAddress.Parse(url) : null,
            IsSealed = parsed.GetValue(Sealed),
            IsOffline = parsed.GetValue(Offline),
            Console = new() { Port = PortOf(parsed, HttpPort) },
            Sharing = new() { RdaPort = PortOf(parsed, RdaPort) },
        };
        using var logs = Logs.Create();
        var (log, sources) = (logs.CreateLogger("gateway"), parsed.GetRequiredValue(Source));
        var status = new StatusBoard(TimeProvider.System, log);
        settings = settings with { Rig = RigOf(parsed, sources) };
        using var rig = settings.Rig.Open(sources, new() { FullSpeed = isFullSpeed, Opening = stop, Report = status.Set });
        if (parsed.GetValue(Impedance) is not null && rig.CheckSeconds is null)
        {
            CommandRunner.Warn([rig.WhyNoCheck]);
        }

        using var station = new Station(settings, log, status);
        if (RigSettings.HazardOf(sources) is not null)
        {
            station.Turned += () => status.Set("external power", SystemGauge.SeesExternalPower(SystemTree.Real) ? SystemGauge.MainsWarning : null);
        }

        await using var bedside = await Bedside.StartAsync(station);
        var acquisition = station.Acquirer.Adopt(rig, settings.Complete(WorkspaceStore.Plain with { Sources = sources }));
        using var writer = station.StartRecording(Guid.NewGuid(), acquisition.Header, seconds);
        Console.WriteLine(writer.Recording);

        var recording = Task.Factory.StartNew(() => Record(station, acquisition, writer, stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        using var stopUploading = new CancellationTokenSource();
        var uploading = station.ServeAsync(() => recording.IsCompleted, patience, stopUploading.Token);
        await ((Task)recording).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await using var onStop = stop.Register(() => stopUploading.CancelAfter(UploadAfterStop));
        station.Wake();
        try
        {
            await Task.WhenAll(recording, uploading);
        }
        catch (OperationCanceledException)
        {
            throw new UserException("Stopped before all was receipted. The recording is whole in the data folder, and the upload command sends the rest.");
        }

        CommandRunner.Warn(rig.Stored?.Warnings ?? []);
    }

    private static int? PortOf(ParseResult parsed, Option<int?> option) =>
        parsed.GetValue(option) is var port and (null or (>= 1 and <= ushort.MaxValue)) ? port : throw new UsageException($"{option.Name} must be a port from 1 to {ushort.MaxValue}.");

    private static RigSettings RigOf(ParseResult parsed, string[] sources) => new()
    {
        Triggers = parsed.GetValue(Trigger) ?? [],
        Impedance = new() { AtStart = parsed.GetValue(Impedance) is "start" or "both", AtEnd = parsed.GetValue(Impedance) is "end" or "both" },
        IsOnBattery = parsed.GetValue(OnBattery) || (RigSettings.HazardOf(sources) is { } hazard && IsConfirmed(hazard)),
    };

    private static bool IsConfirmed(string hazard)
    {
        if (Console.IsInputRedirected)
        {
            return false;
        }

        Console.Error.Write($"{hazard} Is that so? Type yes: ");
        return string.Equals(Console.ReadLine()?.Trim(), "yes", StringComparison.OrdinalIgnoreCase);
    }

    private static RecorderOutcome Record(Station station, Acquisition acquisition, JournalWriter writer, CancellationToken signal)
    {
        var window = RecordingWindow.Open(acquisition, station.Clock, writer.OriginSeconds, writer.Header.PlannedSeconds);
        var recorder = station.RecorderFor(window, writer, station.Settings.Rig.Impedance);
        using var onSignal = signal.Register(recorder.RequestEnd);
        var length = Math.Min(writer.Header.PlannedSeconds ?? double.PositiveInfinity, acquisition.Rig.Stored?.DurationSeconds ?? double.PositiveInfinity);
        RecorderOutcome? outcome = null;
        try
        {
            outcome = !double.IsFinite(length) ? recorder.Run(CancellationToken.None) : ProgressBar.Show("Recording", report =>
            {
                recorder.Synced += () => report(writer.TimelineSeconds / Math.Max(length, 1e-9));
                return recorder.Run(CancellationToken.None);
            });
            return outcome.Value;
        }
        finally
        {
            window.Dispose();
            station.Acquirer.Close();
            station.EndRecording();
            writer.End(outcome?.Reason() ?? "failure");
        }
    }
}
