using EdgeGateway.Gateway.Clocks;
using EdgeGateway.Gateway.Recording;
using EdgeGateway.Gateway.Settings;
using EdgeGateway.Gateway.Status;
using EdgeGateway.Gateway.Uploading;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Journal.Writing;
using EdgeGateway.Link.Messages;
using EdgeGateway.Link.Uploading;
using EdgeGateway.Signals;
using Microsoft.Extensions.Logging;

namespace EdgeGateway.Gateway;

/// <summary>The parts of a working gateway, put together once for the daemon and for the commands that record and upload.</summary>
internal sealed class Station : IDisposable
{
    private readonly DataFolder folder;
    private readonly LiveOutbox outbox = new();
    private readonly TimeProvider time = TimeProvider.System;

    public Station(GatewaySettings settings, ILogger log)
    {
        (Settings, Log) = (settings, log);
        folder = DataFolder.Hold(settings.DataFolder, settings.Id);
        Status = new(time, log);
        Recovery.SaveTails(Store, Clock, log);
        if (settings.Archive is { } broker)
        {
            Uplink = new(Store, time, new());
            Uplink.TimeHeard += (utc, uncertainty) => Clock.Hear(ClockQuality.Archive, utc, uncertainty);
            var stateInterval = settings.Live.SendsPreview ? TimeSpan.FromSeconds(2) : StateMessage.LongestInterval;
            Connection = new(broker, Store, Uplink, outbox, new(Store, Status, time, stateInterval), Status, time);
        }
    }

    public GatewaySettings Settings { get; }

    public ILogger Log { get; }

    public JournalStore Store => folder.Store;

    public SystemClock Clock { get; } = new();

    public StatusBoard Status { get; }

    /// <summary>Null, like <see cref="Connection"/>, for a field recorder with no archive.</summary>
    public Uplink? Uplink { get; }

    public MqttUplink? Connection { get; }

    public JournalWriter StartRecording(Guid id, RecordingHeader header, double? plannedSeconds) =>
        JournalWriter.Start(Store, Clock, id, new(header) { Zone = Settings.TimeZone, PlannedSeconds = plannedSeconds });

    public Recorder RecorderFor(ISignalSource source, JournalWriter writer, bool isFullSpeed)
    {
        writer.Level = Settings.Level;
        return new(source, writer, Clock, Status)
        {
            IsFullSpeed = isFullSpeed,
            Live = Connection is null ? null : new(writer.Recording, source.Header, writer.OriginSeconds, Settings.Live, outbox, time),
        };
    }

    /// <summary>Uploads until <paramref name="mayFinish"/> holds and all is receipted.</summary>
    /// <param name="patience">How long it may go on without any receipt once it may finish; null for ever.</param>
    public async Task UploadAsync(Func<bool> mayFinish, TimeSpan? patience, CancellationToken cancellation)
    {
        if (Connection is null || Uplink is null)
        {
            return;
        }

        var (backlog, since) = (-1L, time.GetTimestamp());
        void GiveUpIfStuck()
        {
            if (!mayFinish() || Store.BacklogBytes != backlog)
            {
                (backlog, since) = (Store.BacklogBytes, time.GetTimestamp());
            }
            else if (time.GetElapsedTime(since) > patience)
            {
                throw new UserException($"{backlog} bytes are not receipted; they stay in the data folder for the upload command. {string.Join(' ', Status.Problems.DefaultIfEmpty("The archive does not answer."))}");
            }
        }

        Connection.Turned += GiveUpIfStuck;
        await Connection.RunAsync(() => mayFinish() && Uplink.IsDrained, cancellation);
    }

    public void Dispose() => folder.Dispose();
}
