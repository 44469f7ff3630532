using System.Collections.Concurrent;
using EdgeGateway.Gateway.Recording;
using EdgeGateway.Gateway.Status;
using EdgeGateway.Journal.Writing;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Remote;

/// <summary>Hands work from any thread to the recorder's, which alone may touch the running recording.</summary>
internal sealed class RecorderRequests(StatusBoard status, TimeProvider time)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <summary>Whoever removes a request decides its fate, so one that was given up never runs late.</summary>
    private readonly ConcurrentDictionary<TaskCompletionSource<string>, (Guid Recording, Func<Recorder, JournalWriter, string> Work)> waiting = [];

    public async Task<string> AskAsync(Func<Recorder, JournalWriter, string> work)
    {
        var done = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        waiting[done] = (status.Recording?.Id ?? throw new UserException("The gateway is not recording."), work);
        await ((Task)done.Task.WaitAsync(Patience, time)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return waiting.TryRemove(done, out _) ? throw new UserException("The recording has ended or is stalled, so nothing was done.") : await done.Task;
    }

    /// <summary>Call after each sync.</summary>
    public void Serve(Recorder recorder, JournalWriter writer)
    {
        foreach (var (done, (recording, work)) in waiting)
        {
            if (recording != writer.Recording || writer.HasReachedPlannedEnd || !waiting.TryRemove(done, out _))
            {
                continue;
            }

            try
            {
                done.SetResult(work(recorder, writer));
            }
            catch (UserException failure)
            {
                done.SetException(failure);
            }
        }
    }
}
