using System.CommandLine;
using EdgeGateway.Cli;
using EdgeGateway.Gateway.Recording;
using EdgeGateway.Gateway.Settings;
using EdgeGateway.Journal.Writing;
using EdgeGateway.Link;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Commands;

internal static class RecordCommand
{
    /// <summary>After a signal, long enough for a working link to take the last entries, and short enough for whoever sent it.</summary>
    private static readonly TimeSpan UploadAfterStop = TimeSpan.FromSeconds(10);

    private static readonly Option<string> Source = new("--source") { Description = $"What to record:\n{SourceCatalog.Help}", HelpName = "SPEC", Required = true };
    private static readonly Option<double?> Seconds = new("--seconds") { Description = "Stop after this much signal", HelpName = "N" };
    private static readonly Option<string> Speed = new Option<string>("--speed") { Description = "max reads a file or the synthetic amplifier without waiting" }.AcceptOnlyFromAmong("real", "max");
    private static readonly Option<bool> Offline = new("--offline") { Description = "Send nothing, though the gateway is enrolled" };
    private static readonly Option<bool> Sealed = new("--sealed") { Description = "Encrypt, so that only the archive can read the recording" };
    private static readonly Option<string> Id = new("--id") { Description = "The gateway's id, for a new data folder", HelpName = "NAME" };

    public static Command Create()
    {
        var command = new Command("record", "Make one recording, and print its id")
        {
            Source, CommonOptions.Data, Seconds, Speed, CommonOptions.Archive, Offline, Sealed, CommonOptions.Patience, CommonOptions.Level, Id,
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
        };
        using var logs = Logs.Create();
        using var source = SourceCatalog.Open(parsed.GetRequiredValue(Source), new() { FullSpeed = isFullSpeed });
        using var station = new Station(settings, logs.CreateLogger("gateway"));
        using var writer = station.StartRecording(Guid.NewGuid(), source.Header, seconds);
        Console.WriteLine(writer.Recording);

        var recording = Task.Factory.StartNew(() => Record(station, source, writer, isFullSpeed, stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        using var stopUploading = new CancellationTokenSource();
        await using var onStop = stop.Register(() => stopUploading.CancelAfter(UploadAfterStop));
        var uploading = station.ServeAsync(() => recording.IsCompleted, patience, stopUploading.Token);
        await ((Task)recording).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        station.Wake();
        try
        {
            await Task.WhenAll(recording, uploading);
        }
        catch (OperationCanceledException)
        {
            throw new UserException("Stopped before all was receipted. The recording is whole in the data folder, and the upload command sends the rest.");
        }

        CommandRunner.Warn((source as IStoredRecording)?.Warnings ?? []);
    }

    private static RecorderOutcome Record(Station station, ISignalSource source, JournalWriter writer, bool isFullSpeed, CancellationToken stop)
    {
        var recorder = station.RecorderFor(source, writer, isFullSpeed);
        var length = Math.Min(writer.Header.PlannedSeconds ?? double.PositiveInfinity, (source as IStoredRecording)?.DurationSeconds ?? double.PositiveInfinity);
        RecorderOutcome? outcome = null;
        try
        {
            outcome = !double.IsFinite(length) ? recorder.Run(stop) : ProgressBar.Show("Recording", report =>
            {
                recorder.Synced += () => report(writer.TimelineSeconds / Math.Max(length, 1e-9));
                return recorder.Run(stop);
            });
            return outcome.Value;
        }
        finally
        {
            station.Status.Recording = null;
            writer.End(outcome?.Reason() ?? "failure");
        }
    }
}
