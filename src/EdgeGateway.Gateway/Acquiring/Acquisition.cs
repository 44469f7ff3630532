using EdgeGateway.Devices.Rigs;
using EdgeGateway.Gateway.Workspaces;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Acquiring;

/// <summary>A running rig under a workspace, and whoever listens to it. Recordings are windows on its timeline. Any thread may use it.</summary>
internal sealed class Acquisition : IDisposable
{
    private readonly Lock gate = new();
    private readonly ChannelTable table;
    private readonly CancellationTokenSource stop = new();
    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private ISignalListener[] listeners = [];
    private bool isClosed;
    private int starts;

    /// <summary>Owns the rig, unless it throws.</summary>
    public Acquisition(Rig rig, Workspace workspace) => (Rig, Workspace, table) = (rig, workspace, new(rig.Header, workspace));

    /// <summary>Raised on the thread that stops it, while what is posted still reaches the recording. It may be raised again.</summary>
    public event Action? Stopping;

    public Rig Rig { get; }

    /// <summary>With whatever it takes from the settings filled in.</summary>
    public Workspace Workspace { get; }

    public RecordingHeader Header => table.Header;

    /// <inheritdoc cref="ChannelTable.Measured"/>
    public IReadOnlyList<StreamLayout> Measured => table.Measured;

    /// <summary>How far the timeline has come.</summary>
    public double Seconds { get; private set; }

    public ImpedanceCheck? LastImpedance { get; private set; }

    /// <summary>It concerns recordings alone.</summary>
    public bool IsPaused { get; set; }

    /// <summary>Faults with what ended the rig, if that was a failure.</summary>
    public Task Ended => ended.Task;

    /// <summary>Only the first call does anything.</summary>
    public void Start()
    {
        if (Interlocked.Increment(ref starts) == 1)
        {
            new Thread(Run) { Name = "rig", IsBackground = true }.Start();
        }
    }

    public void Listen(ISignalListener listener) => Listen(() => listener);

    /// <summary>No item passes while the listener is made, so it can begin exactly at <see cref="Seconds"/>.</summary>
    public T Listen<T>(Func<T> create)
        where T : ISignalListener
    {
        lock (gate)
        {
            var listener = create();
            listeners = isClosed ? [] : [.. listeners, listener];
            if (isClosed)
            {
                listener.Close();
            }

            return listener;
        }
    }

    public void Dismiss(ISignalListener listener)
    {
        lock (gate)
        {
            listeners = Array.FindAll(listeners, other => other != listener);
        }
    }

    /// <summary>Adds a marker or attachment, with its onset on this timeline. A recording that is running takes it.</summary>
    public void Post(SignalItem item)
    {
        lock (gate)
        {
            Seconds = Math.Max(Seconds, Header.SecondsReachedBy(item) ?? 0);
            LastImpedance = item as ImpedanceCheck ?? LastImpedance;
            foreach (var listener in listeners)
            {
                listener.Add(item);
            }
        }
    }

    /// <summary>Listeners still get what the devices hold, and are then closed.</summary>
    public void Stop()
    {
        Stopping?.Invoke();
        stop.Cancel();
    }

    public void Dispose()
    {
        Stop();
        Start();
        Task.WaitAny(Ended);
        Rig.Dispose();
    }

    private void Run()
    {
        Exception? failure = null;
        try
        {
            Action<SignalItem> post = Post;
            Rig.Run(item => table.Pass(item, post), stop.Token);
        }
        catch (Exception thrown)
        {
            failure = thrown is OperationCanceledException && stop.IsCancellationRequested ? null : thrown;
        }

        lock (gate)
        {
            Array.ForEach(listeners, listener => listener.Close());
            (listeners, isClosed) = ([], true);
        }

        _ = failure is null ? ended.TrySetResult() : ended.TrySetException(failure);
    }
}
