using EdgeGateway.Devices;
using EdgeGateway.Devices.Rigs;
using EdgeGateway.Gateway.Acquiring;
using EdgeGateway.Gateway.Recording;
using EdgeGateway.Gateway.Workspaces;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Control;

/// <summary>Holds the one acquisition that a gateway has at a time. Any thread may use it.</summary>
internal sealed class Acquirer : IDisposable
{
    private readonly Lock gate = new();
    private volatile Acquisition? current;

    /// <summary>Raised before the first item flows, for those who want to listen.</summary>
    public event Action<Acquisition>? Opened;

    /// <summary>Null while the devices are closed.</summary>
    public Acquisition? Current => current is { Ended.IsCompleted: false } running ? running : null;

    /// <summary>The running acquisition, or a new one that the caller starts.</summary>
    /// <param name="expected">The rig's header before a restart.</param>
    public Acquisition Ensure(Workspace workspace, bool isOnBattery, SourceOptions options, RecordingHeader? expected = null)
    {
        lock (gate)
        {
            if (Current is { } running && running.Workspace.Name == workspace.Name)
            {
                return running;
            }

            Close();
            return Adopt(new RigSettings { Triggers = workspace.Triggers, IsOnBattery = isOnBattery }.Open(workspace.Sources, options, expected), workspace);
        }
    }

    /// <summary>Owns the rig from here on, also if it fails.</summary>
    public Acquisition Adopt(Rig rig, Workspace workspace)
    {
        lock (gate)
        {
            try
            {
                var opened = new Acquisition(rig, workspace);
                Opened?.Invoke(opened);
                return current = opened;
            }
            catch
            {
                rig.Dispose();
                throw;
            }
        }
    }

    public void Close()
    {
        lock (gate)
        {
            var closing = current;
            current = null;
            closing?.Dispose();
        }
    }

    public void Dispose() => Close();
}
