using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Triggers;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Notes;

/// <summary>The stopwatch for hyperventilation and the time after it. A note bears the moment it was due, however late the timer fires.</summary>
internal sealed class Hyperventilation(Func<TimedMarker, bool> mark, TimeProvider time) : IDisposable
{
    private const double MaxSeconds = 600, MaxPostSeconds = 1800;
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);

    private readonly Lock gate = new();
    private HyperventilationPlan plan = new();
    private Phase phase;
    private ITimer? timer;

    /// <summary>By the monotonic clock. A pause moves the phase's zero, but not the start of the whole.</summary>
    private double startedAt, zero, pausedAt;
    private int notes;

    private enum Phase
    {
        Idle,
        Breathing,
        Paused,
        Post,
    }

    public HyperventilationView View
    {
        get
        {
            lock (gate)
            {
                var elapsed = phase == Phase.Idle ? 0 : (phase == Phase.Paused ? pausedAt : time.Seconds()) - zero;
                return new(phase.ToString().ToLowerInvariant(), Math.Min(elapsed, Length), Length);
            }
        }
    }

    private double Length => phase == Phase.Post ? plan.PostSeconds : plan.Seconds;

    public void Start(HyperventilationPlan wanted)
    {
        if (wanted is not { Seconds: >= 1 and <= MaxSeconds, PostSeconds: >= 0 and <= MaxPostSeconds, EveryS: 0 or (>= 1 and <= MaxPostSeconds) })
        {
            throw new UsageException($"Hyperventilation lasts 1 to {MaxSeconds} s and the time after it up to {MaxPostSeconds} s, with notes at least 1 s apart.");
        }

        Change("The hyperventilation timer is running already.", () => phase == Phase.Idle, now =>
        {
            (plan, phase, startedAt, zero, notes) = (wanted, Phase.Breathing, now, now, 0);
            timer = time.CreateTimer(_ => CatchUp(), null, Tick, Tick);
            Note(now, "HV start");
        });
    }

    public void Pause() => Change("Only running hyperventilation can be paused.", () => phase == Phase.Breathing, now =>
    {
        (phase, pausedAt) = (Phase.Paused, now);
        Note(now, "HV paused");
    });

    public void Resume() => Change("The hyperventilation timer is not paused.", () => phase == Phase.Paused, now =>
    {
        (phase, zero) = (Phase.Breathing, zero + now - pausedAt);
        Note(now, "HV resumed");
    });

    /// <summary>Ends the breathing early and begins the post-timer, or ends that.</summary>
    public void End() => Change("The hyperventilation timer is not running.", () => phase != Phase.Idle, EndPhase);

    public void Dispose()
    {
        lock (gate)
        {
            phase = Phase.Idle;
            timer?.Dispose();
        }
    }

    private void Change(string refusal, Func<bool> isAllowed, Action<double> change)
    {
        lock (gate)
        {
            CatchUp();
            var now = time.Seconds();
            change(isAllowed() ? now : throw new UserException(refusal));
        }
    }

    private void CatchUp()
    {
        lock (gate)
        {
            while (phase is Phase.Breathing or Phase.Post)
            {
                var next = plan.EveryS > 0 ? Math.Min(Length, (notes + 1) * plan.EveryS) : Length;
                if (zero + next > time.Seconds())
                {
                    return;
                }

                if (next < Length)
                {
                    notes++;
                    Note(zero + next, $"{(phase == Phase.Post ? "Post HV" : "HV")} {(int)next / 60}:{(int)next % 60:00}");
                }
                else
                {
                    EndPhase(zero + next);
                }
            }
        }
    }

    private void EndPhase(double at)
    {
        var wasPost = phase == Phase.Post;
        (phase, zero, notes) = (Phase.Post, at, 0);
        if (!wasPost)
        {
            Note(startedAt, "Hyperventilation", at - startedAt);
        }

        Note(at, wasPost ? "Post HV end" : "HV end");
        if (wasPost || plan.PostSeconds == 0)
        {
            Dispose();
        }
    }

    /// <summary>The timer ends with the recording.</summary>
    private void Note(double at, string text, double seconds = 0)
    {
        if (!mark(new(at, Marker.Comment, text, seconds)))
        {
            Dispose();
        }
    }
}
