using EdgeGateway.Gateway.Acquiring;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Video;

/// <summary>Keeps the camera running while a recording runs and is not paused. Whatever goes wrong is reported and tried again, and touches nothing else.</summary>
internal sealed class VideoRecorder : IDisposable
{
    private const string Subject = "video";
    private const double MaxRetrySeconds = 30;
    private const double CountSeconds = 60;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private readonly Station station;
    private readonly VideoRoom room;
    private readonly ManualResetEventSlim stop = new(initialState: false, spinCount: 0);
    private readonly Thread thread;
    private Take? take;
    private double retryAt, retrySeconds, countAt;

    public VideoRecorder(Station station)
    {
        (this.station, room) = (station, new(station.Store.Disk, station.Settings.Video, station.Settings.Retention.MinFreeBytes));
        (thread = new(Run) { Name = "camera", IsBackground = true }).Start();
    }

    public void Dispose()
    {
        stop.Set();
        thread.Join();
        stop.Dispose();
    }

    private void Run()
    {
        while (!stop.Wait(Interval))
        {
            try
            {
                Turn();
            }
            catch (Exception failure)
            {
                if (failure is not (UserException or IOException))
                {
                    station.Log.LogError(failure, "Video failed.");
                }

                Suspend(failure.Message);
            }
        }

        EndTake();
    }

    private void Turn()
    {
        var wanted = station.Control.Recorder?.Window is { IsPaused: false } window && window.Acquisition == station.Acquirer.Current ? window.Acquisition : null;
        if (take?.Acquisition != wanted)
        {
            EndTake();
        }

        if (wanted is null)
        {
            (retryAt, retrySeconds, countAt) = (0, 0, 0);
            station.Status.Set(Subject, null);
            return;
        }

        if (station.Clock.BootSeconds >= countAt)
        {
            countAt = station.Clock.BootSeconds + CountSeconds;
            room.Count();
        }
        else if (take is null)
        {
            take = station.Clock.BootSeconds >= retryAt ? Begin(wanted) : null;
        }
        else if (take.Check() is { } trouble)
        {
            Suspend(trouble);
        }
        else if (take.HasFrames)
        {
            retrySeconds = 0;
            station.Status.Set(Subject, null);
        }
    }

    private Take Begin(Acquisition acquisition)
    {
        // Room for the largest segment, so that a take does not begin only to be refused.
        var objection = acquisition.Rig.IsFullSpeed ? "The source is not read in real time." : room.Objection(acquisition.Header, AttachmentPart.MaxBytes);
        return objection is null ? new(station, acquisition, room) : throw new UserException(objection);
    }

    private void Suspend(string why)
    {
        EndTake();
        retrySeconds = Math.Clamp(2 * retrySeconds, 1, MaxRetrySeconds);
        retryAt = station.Clock.BootSeconds + retrySeconds;
        station.Status.Set(Subject, $"There is no video; the signal is still recorded. {why}");
    }

    private void EndTake()
    {
        try
        {
            take?.Dispose();
        }
        catch (Exception failure)
        {
            station.Log.LogError(failure, "ffmpeg did not end cleanly.");
        }

        take = null;
    }
}
