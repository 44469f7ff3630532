using EdgeGateway.Gateway.Remote;
using EdgeGateway.Link.Remote;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Box;

/// <summary>A short press runs the next task, and a long one the task before the current one. The list does not wrap.</summary>
internal sealed class TaskList(Station station, IReadOnlyList<RemoteCommand> tasks, Indicator indicator)
{
    private const double LongPressSeconds = 1;

    private int current = -1;

    public void Step(double at, double heldSeconds)
    {
        var next = current + (heldSeconds > LongPressSeconds ? -1 : 1);
        if (next < 0 || next >= tasks.Count)
        {
            indicator.Answer(isDone: false);
            return;
        }

        // A task that fails is passed all the same, or one that can never work would block the rest.
        current = next;
        var name = $"Task {next + 1}: {tasks[next].Verb}";
        station.Mark(new(at, Marker.Comment, name));
        var result = Verbs.ExecuteAsync(station, tasks[next]).GetAwaiter().GetResult();
        indicator.Answer(result.Ok);
        if (!result.Ok)
        {
            station.Mark(new(at, Marker.Comment, $"{name} failed"));
            station.Status.Note("task", $"{name} failed. {result.Text}");
        }
    }
}
