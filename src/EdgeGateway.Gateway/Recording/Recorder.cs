using System.Runtime.ExceptionServices;
using EdgeGateway.Devices.Rigs;
using EdgeGateway.Gateway.Status;
using EdgeGateway.Journal.Clocks;
using EdgeGateway.Journal.Codec;
using EdgeGateway.Journal.Writing;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Recording;

/// <summary>Moves a rig's items into one run of the journal: threads that only read, and the caller's, which codes and syncs.</summary>
internal sealed class Recorder(Rig rig, JournalWriter writer, IGatewayClock clock, StatusBoard status)
{
    private const double SyncIntervalSeconds = 0.5;
    private const double StalledSyncSeconds = 1;
    private const double BehindSeconds = 1;
    private const double SilentSeconds = 10;
    private const double FastCodingSeconds = 600;
    private const int LiveQueueBytes = 64 << 20;
    private const int FullSpeedQueueBytes = 2 << 20;

    private readonly CodecLevel level = writer.Level;
    private readonly double[] heardAt = [.. rig.Header.Streams.Select(_ => clock.BootSeconds)];
    private double fastUntil;
    private volatile bool isEndRequested;

    public Rig Rig => rig;

    public LiveView? Live { get; init; }

    /// <summary>Raised after each sync, on the recorder's thread.</summary>
    public event Action? Synced;

    /// <summary>The source has no clock of its own, and waits for the disk.</summary>
    private bool IsFullSpeed { get; } = rig.IsFullSpeed;

    /// <summary>Ends the recording, after the closing impedance check if there is to be one. Any thread may call it.</summary>
    public void RequestEnd()
    {
        isEndRequested = true;
        rig.Finish();
    }

    /// <summary>Returns with all that the source delivered appended. The caller ends or suspends the run, also after a failure.</summary>
    public RecorderOutcome Run(CancellationToken stop)
    {
        using var reading = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var queue = new ItemQueue(rig.Header, IsFullSpeed, IsFullSpeed ? FullSpeedQueueBytes : LiveQueueBytes);
        ExceptionDispatchInfo? failure = null;
        var reader = new Thread(() => failure = ReadInto(queue, reading.Token)) { Name = "source", IsBackground = true };
        rig.PlannedSeconds = writer.Header.PlannedSeconds - writer.OriginSeconds;
        Sync();
        reader.Start();
        try
        {
            WriteFrom(queue, reading);
        }
        finally
        {
            reading.Cancel();
            reader.Join();
        }

        if (writer.HasReachedPlannedEnd)
        {
            return RecorderOutcome.PlannedEndReached;
        }

        if (isEndRequested)
        {
            return RecorderOutcome.Commanded;
        }

        failure?.Throw();
        return stop.IsCancellationRequested ? RecorderOutcome.Stopped : RecorderOutcome.SourceEnded;
    }

    private ExceptionDispatchInfo? ReadInto(ItemQueue queue, CancellationToken cancellation)
    {
        try
        {
            rig.Run(item => queue.Add(item, clock.BootSeconds, cancellation), cancellation);
            return null;
        }
        catch (Exception failure)
        {
            return failure is OperationCanceledException && cancellation.IsCancellationRequested ? null : ExceptionDispatchInfo.Capture(failure);
        }
        finally
        {
            queue.Complete(clock.BootSeconds);
        }
    }

    private void WriteFrom(ItemQueue queue, CancellationTokenSource reading)
    {
        var syncAt = clock.BootSeconds + SyncIntervalSeconds;
        while (queue.Take(TimeSpan.FromSeconds(syncAt - clock.BootSeconds + 0.001)) is { } arrivals)
        {
            foreach (var (item, at) in arrivals)
            {
                ChooseLevel(at);
                writer.Append(item, at);
                Live?.Add(item);
                if (item is SampleBlock block)
                {
                    heardAt[block.Stream] = at;
                }

                if (writer.IsSyncDue)
                {
                    Sync();
                }
            }

            if (clock.BootSeconds is var now && now >= syncAt)
            {
                syncAt = now + SyncIntervalSeconds;
                Sync();
            }

            if (writer.HasReachedPlannedEnd)
            {
                reading.Cancel();
            }

            if (IsFullSpeed && (writer.IsDiskFull || writer.Fault is not null))
            {
                // This source could be read again, so making gaps of it would help nobody.
                throw writer.Fault ?? new IOException("The disk is full.");
            }
        }

        Live?.Publish();
    }

    /// <summary>Larger blocks are better than late ones.</summary>
    private void ChooseLevel(double arrivedAt)
    {
        var now = clock.BootSeconds;
        if (!IsFullSpeed && now - arrivedAt > BehindSeconds)
        {
            fastUntil = now + FastCodingSeconds;
        }

        writer.Level = now < fastUntil ? CodecLevel.Fast : level;
    }

    private bool HasSilentStream(double now)
    {
        if (rig.IsPaused)
        {
            Array.Fill(heardAt, now);
        }

        return rig.Header.Streams.Index().Any(stream => now - heardAt[stream.Index] > SilentSeconds + stream.Item.SecondsAt(1));
    }

    private void Sync()
    {
        var began = clock.BootSeconds;
        writer.Sync();
        if (clock.BootSeconds - began is > StalledSyncSeconds and var seconds)
        {
            status.Note("stall", $"A sync of the disk stalled for {seconds:F1} s; a power cut then would have cost that much more.");
        }

        status.Set("disk", writer.IsDiskFull ? "The disk is full: samples are listed as a gap until there is room." : writer.Fault?.Message);
        status.Set("coding", writer.Level == level ? null : "The gateway fell behind, and codes at level fast for now.");
        status.Recording = new(writer.Recording, writer.TimelineSeconds, writer.Header.PlannedSeconds - writer.TimelineSeconds, writer.BytesPerSecond)
        {
            Mode = rig.Mode,
            IsLosingSignal = HasSilentStream(began) || writer.IsDiskFull || writer.Fault is not null,
        };
        Live?.Publish();
        Synced?.Invoke();
    }
}
