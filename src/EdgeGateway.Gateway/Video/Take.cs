using System.Security.Cryptography;
using EdgeGateway.Gateway.Acquiring;
using EdgeGateway.Gateway.Status;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Video;

/// <summary>
/// One run of ffmpeg, whose frames go to an acquisition as segments. A segment is a single attachment part, so a
/// recording gets all of it or none.
/// </summary>
internal sealed class Take : IDisposable
{
    private const double SilentSeconds = 15;
    private const double ClockStepSeconds = 0.1;

    /// <summary>This long before a recording's planned end, it gets the unfinished segment.</summary>
    private const double LastCallSeconds = 0.4;

    /// <summary>With these, video holds a small part of the recorder's queue at most.</summary>
    private const double MaxLagSeconds = 5;
    private const int MaxUnsyncedBytes = 4 << 20;

    private readonly Lock gate = new();
    private readonly Station station;
    private readonly VideoRoom room;
    private readonly Ffmpeg ffmpeg;
    private readonly TimelineTie tie;
    private readonly Thread reader;
    private readonly Clip clip = new();
    private readonly string name = $"video-{RandomNumberGenerator.GetHexString(8, lowercase: true)}";
    private readonly double wallAtBoot;
    private (RecordingStatus? After, int Bytes) unsynced;
    private double heardAt;
    private double? calledEnd;
    private int segments;
    private string? trouble;
    private volatile bool hasEnded;

    public Take(Station station, Acquisition acquisition, VideoRoom room)
    {
        (this.station, Acquisition, this.room) = (station, acquisition, room);
        (wallAtBoot, heardAt, ffmpeg) = (WallAtBoot(), station.Clock.BootSeconds, new(station.Settings.Video));
        tie = acquisition.Listen(() => new TimelineTie(() => station.Clock.BootSeconds));
        acquisition.Stopping += Flush;
        (reader = new(ReadFrames) { Name = "video", IsBackground = true }).Start();
    }

    public Acquisition Acquisition { get; }

    public bool HasFrames { get; private set; }

    /// <summary>Call several times a second. Gives the reason once the take cannot go on.</summary>
    public string? Check()
    {
        if (hasEnded)
        {
            return trouble ?? (ffmpeg.End() is { } complaint ? $"ffmpeg ended: {complaint}." : "ffmpeg ended.");
        }

        // The next recording of a split gets this segment again, whole, with an onset before its start.
        if (station.Control.Recorder?.Window.ToSeconds is { } end && end != calledEnd && Acquisition.Seconds >= end - LastCallSeconds)
        {
            calledEnd = end;
            Flush();
        }

        lock (gate)
        {
            return trouble ?? (HasClockStepped() ? "The system's clock was set." : station.Clock.BootSeconds - heardAt > SilentSeconds ? "The camera gives no pictures." : null);
        }
    }

    public void Dispose()
    {
        ffmpeg.End();
        reader.Join(TimeSpan.FromSeconds(2));
        Flush();
        Acquisition.Stopping -= Flush;
        Acquisition.Dismiss(tie);
        ffmpeg.Dispose();
    }

    private double WallAtBoot() => (DateTime.UtcNow - DateTime.UnixEpoch).TotalSeconds - station.Clock.BootSeconds;

    /// <summary>It looks twice, as a thread can be put aside between reading the two clocks.</summary>
    private bool HasClockStepped() => Math.Min(Math.Abs(WallAtBoot() - wallAtBoot), Math.Abs(WallAtBoot() - wallAtBoot)) > ClockStepSeconds;

    private void ReadFrames()
    {
        try
        {
            for (var frames = new Mp4Reader(ffmpeg.Output); frames.Read() is { } frame;)
            {
                Add(frame, frames.Preamble);
            }
        }
        catch (Exception failure)
        {
            trouble ??= failure.Message;
        }

        hasEnded = true;
    }

    private void Add(Frame frame, byte[] preamble)
    {
        lock (gate)
        {
            (heardAt, HasFrames) = (station.Clock.BootSeconds, true);
            if (Acquisition.IsPaused || HasClockStepped())
            {
                clip.Close();
                return;
            }

            if (frame.IsKey)
            {
                Flush();
            }

            clip.Add(frame, preamble);
        }
    }

    private void Flush()
    {
        lock (gate)
        {
            var filmedAt = ((double)clip.StartTicks / Frame.TicksPerSecond) - wallAtBoot - station.Settings.Video.DelaySeconds;
            try
            {
                if (clip.HasNews && tie.SecondsAt(filmedAt) is { } onset && (trouble ??= room.Objection(Acquisition.Header, clip.Bytes.Length)) is null && RecorderKeepsUp())
                {
                    Acquisition.Post(new AttachmentPart(new($"{name}-{++segments:D6}.mp4", "video/mp4", clip.Bytes.Length, onset), 0, clip.Bytes));
                    room.Add(clip.Bytes.Length);
                }
            }
            catch (Exception failure)
            {
                // This may be the thread that stops the recording.
                trouble = failure.Message;
            }

            clip.HasNews = false;
        }
    }

    private bool RecorderKeepsUp()
    {
        // The recorder renews its status with each sync.
        var (recorder, synced) = (station.Control.Recorder, station.Status.Recording);
        unsynced = (synced, clip.Bytes.Length + (ReferenceEquals(synced, unsynced.After) ? unsynced.Bytes : 0));
        var lag = synced is not null && synced.Id == recorder?.Recording ? Acquisition.Seconds + recorder.ShiftSeconds - synced.ElapsedSeconds : 0;
        if (unsynced.Bytes <= MaxUnsyncedBytes && lag <= MaxLagSeconds)
        {
            return true;
        }

        station.Status.Note("video lag", "Some video was left out, as the card is behind with the signal.");
        return false;
    }
}
