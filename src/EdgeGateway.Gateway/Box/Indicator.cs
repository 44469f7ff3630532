using EdgeGateway.Devices.Live;

namespace EdgeGateway.Gateway.Box;

/// <summary>Plays the box's condition, and its answer to a press, on the LED and the buzzer.</summary>
internal sealed class Indicator(Func<Condition> condition, BoxHardware hardware)
{
    /// <summary>A trouble that is over within this time wakes nobody.</summary>
    private const double GraceSeconds = 10;
    private static readonly TimeSpan Beat = TimeSpan.FromMilliseconds(250);

    /// <summary>A new object for each press, so that both players can tell whether they have played it.</summary>
    private volatile Reply? reply;

    public void Answer(bool isDone) => reply = isDone ? new(Light: ".####.", Sound: "#.") : new(Light: ".#.#.#.#.", Sound: "######.");

    public void Blink(int line, Action working, CancellationToken stop) => Play(line, Light(), working, stop);

    public void Sound(int line, Action working, CancellationToken stop) => Play(line, Sound(), working, stop);

    /// <summary>The LED's level for each beat, without end.</summary>
    public IEnumerable<bool> Light() => Beats(answer => answer.Light, () => condition().Rhythm);

    public IEnumerable<bool> Sound()
    {
        // Kept for each condition, so that one that comes and goes is no louder than one that stays.
        var dueAt = new Dictionary<Condition, double>();
        (Condition? Condition, double Since) last = default;
        return Beats(answer => answer.Sound, () =>
        {
            var (current, now) = (condition(), hardware.Time.Seconds());
            last = current == last.Condition ? last : (current, now);
            var grace = current == Conditions.Unplug ? 0 : GraceSeconds;
            if (current.ReminderSeconds is not { } interval || now - last.Since < grace || now < dueAt.GetValueOrDefault(current))
            {
                return ".";
            }

            dueAt[current] = now + interval;
            return current.Rhythm;
        });
    }

    private IEnumerable<bool> Beats(Func<Reply, string> ofReply, Func<string> otherwise)
    {
        var played = reply;
        while (true)
        {
            var latest = reply;
            var rhythm = latest is null || ReferenceEquals(latest, played) ? otherwise() : ofReply(latest);
            played = latest;
            foreach (var sign in rhythm.TakeWhile(_ => ReferenceEquals(reply, latest)))
            {
                yield return sign == '#';
            }
        }
    }

    private void Play(int line, IEnumerable<bool> beats, Action working, CancellationToken stop)
    {
        using var output = hardware.Gpio.OpenOutput([line]);
        working();
        foreach (var isOn in beats.TakeWhile(_ => !stop.IsCancellationRequested))
        {
            output.Write(isOn ? 1u : 0);
            stop.WaitHandle.WaitOne(Beat);
        }

        output.Write(0);
    }

    private sealed record Reply(string Light, string Sound);
}
