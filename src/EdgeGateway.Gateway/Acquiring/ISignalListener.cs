using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Acquiring;

/// <summary>
/// Hears an acquisition's items, one at a time, on the threads that read the devices. So it must not wait for anything,
/// nor call back into the acquisition, and it copies the blocks that it keeps.
/// </summary>
internal interface ISignalListener
{
    void Add(SignalItem item);

    /// <summary>No more will come.</summary>
    void Close();
}
