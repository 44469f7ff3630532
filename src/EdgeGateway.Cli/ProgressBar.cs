using EdgeGateway.Signals;
using Spectre.Console;

namespace EdgeGateway.Cli;

/// <summary>Shows long work on standard error, where that is a terminal.</summary>
internal static class ProgressBar
{
    /// <param name="work">Reports the share that is done, from 0 to 1.</param>
    public static T Show<T>(string label, Func<Action<double>, T> work)
    {
        if (Console.IsErrorRedirected)
        {
            return work(_ => { });
        }

        return AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error) })
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context =>
            {
                var task = context.AddTask(Markup.Escape(label), maxValue: 1);
                return work(share => task.Value = Math.Clamp(share, 0, 0.999));
            });
    }

    /// <summary>Follows each pass that <paramref name="work"/> makes over a recording.</summary>
    public static T Show<T>(string label, IStoredRecording recording, Func<IStoredRecording, T> work) =>
        Show(label, report => work(new Watched(recording, report)));

    private sealed class Watched(IStoredRecording recording, Action<double> report) : IStoredRecording
    {
        public RecordingHeader Header => recording.Header;

        public double DurationSeconds => recording.DurationSeconds;

        public IReadOnlyList<string> Warnings => recording.Warnings;

        public IEnumerable<SignalItem> Read(CancellationToken cancellation)
        {
            var duration = DurationSeconds;
            foreach (var item in recording.Read(cancellation))
            {
                if (duration > 0 && Header.SecondsReachedBy(item) is { } seconds)
                {
                    report(seconds / duration);
                }

                yield return item;
            }
        }

        public void Dispose()
        {
        }
    }
}
