using System.Globalization;
using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Triggers;
using EdgeGateway.Gateway.Workspaces;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Notes;

/// <summary>
/// Flashes a lamp through a list of steps, on a thread of its own. Flashes can provoke a seizure, so each one is a single
/// pulse that is sent only after every reason to stop has been ruled out anew. A run that has ended never resumes.
/// </summary>
internal sealed class PhoticRun
{
    public const string FlashType = "Photic";
    public const double SilenceSeconds = 3;

    private const double MinHz = 0.5, HighestHz = 60, MaxStepSeconds = 60, MaxRunSeconds = 900, CheckSeconds = 0.02;
    private const int MaxSteps = 100, FlashCode = 1;

    private readonly ITriggerOutput output;
    private readonly IReadOnlyList<PhoticStep> steps;
    private readonly Action<TimedMarker> mark;
    private readonly Func<string?> fault;
    private readonly TimeProvider time;
    private readonly double endsAt;
    private double heardAt;
    private string? ending;
    private volatile int step;
    private volatile bool isFlashing = true;

    /// <param name="fault">Why no flash may be sent now, or null.</param>
    public PhoticRun(int id, ITriggerOutput output, IReadOnlyList<PhoticStep> steps, Action<TimedMarker> mark, Func<string?> fault, TimeProvider time)
    {
        (Id, this.output, this.steps, this.mark, this.fault, this.time) = (id, output, Validated(steps, MaxHzOf(output)), mark, fault, time);
        heardAt = time.Seconds();
        endsAt = heardAt + steps.Sum(step => step.Seconds + step.PauseSeconds) - steps[^1].PauseSeconds;
        Ended = Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public int Id { get; }

    /// <summary>The output is low by then.</summary>
    public Task Ended { get; }

    public PhoticView View => Ended.IsCompleted
        ? new(MaxHzOf(output), Ending: ending)
        : new(MaxHzOf(output), Id, isFlashing ? steps[step].Hz : 0, step + 1, steps.Count, Math.Max(0, endsAt - time.Seconds()));

    /// <summary>The output rests for as long as it pulses.</summary>
    public static double MaxHzOf(ITriggerOutput output) => Math.Min(HighestHz, 500 / output.PulseLength.TotalMilliseconds);

    public void KeepAlive() => Volatile.Write(ref heardAt, time.Seconds());

    /// <summary>The first reason is kept.</summary>
    public void Stop(string reason) => Interlocked.CompareExchange(ref ending, reason, null);

    private static IReadOnlyList<PhoticStep> Validated(IReadOnlyList<PhoticStep> steps, double maxHz) =>
        steps.FirstOrDefault(step => !(step.Hz >= MinHz && step.Hz <= maxHz)) is { } wrong
            ? throw new UsageException($"This output flashes at {MinHz} to {maxHz:0.#} Hz, not at {wrong.Hz}.{(maxHz < HighestHz ? $" A shorter pulse in box.trigger_output allows up to {HighestHz} Hz." : "")}")
        : !steps.All(step => step is { Seconds: > 0 and <= MaxStepSeconds, PauseSeconds: >= 0 }) ? throw new UsageException($"Flashes last more than 0 and at most {MaxStepSeconds} s at a time.")
        : steps.Count is 0 or > MaxSteps || steps.Sum(step => step.Seconds + step.PauseSeconds) > MaxRunSeconds ? throw new UsageException($"A photic program has 1 to {MaxSteps} steps and lasts at most {MaxRunSeconds} s.")
        : steps;

    private void Run()
    {
        try
        {
            output.Open();
            for (var (index, start) = (0, time.Seconds()); index < steps.Count && WaitUntil(start); start += steps[index].Seconds + steps[index].PauseSeconds, index++)
            {
                step = index;
                Flash(steps[index], start);
            }

            Stop("finished");
        }
        catch (Exception failure)
        {
            // Whatever it was, the output has set its lines low and closed its port.
            Stop($"the output failed: {failure.Message}");
        }

        mark(new(time.Seconds(), Marker.Comment, $"Photic end: {ending}"));
    }

    private void Flash(PhoticStep current, double start)
    {
        var (name, first) = (string.Create(CultureInfo.InvariantCulture, $"Photic {current.Hz} Hz"), (double?)null);
        try
        {
            isFlashing = true;
            for (var number = 0.0; number / current.Hz < current.Seconds && WaitUntil(start + (number / current.Hz));)
            {
                var rose = output.Pulse(FlashCode);
                if (first is null)
                {
                    mark(new((first = rose).Value, Marker.Comment, $"{name} start"));
                }

                mark(new(rose, FlashType, "Flash"));

                // Flashes that a busy processor missed are left out, as catching up would flash faster than was asked.
                number = Math.Max(number + 1, Math.Ceiling(((rose - start) * current.Hz) + 0.5));
            }

            WaitUntil(start + current.Seconds);
        }
        finally
        {
            isFlashing = false;
            if (first is { } since)
            {
                mark(new(since, Marker.Comment, name, time.Seconds() - since));
            }
        }
    }

    /// <returns>False once the run must end.</returns>
    private bool WaitUntil(double moment)
    {
        while (true)
        {
            if ((fault() ?? (time.Seconds() - Volatile.Read(ref heardAt) > SilenceSeconds ? "the page that started it fell silent" : null)) is { } reason)
            {
                Stop(reason);
            }

            var (left, goesOn) = (moment - time.Seconds(), Volatile.Read(ref ending) is null);
            if (left <= 0 || !goesOn)
            {
                return goesOn;
            }

            Thread.Sleep((int)Math.Ceiling(1000 * Math.Min(left, CheckSeconds)));
        }
    }
}
