using EdgeGateway.Devices.Rigs;

namespace EdgeGateway.Gateway.Control;

internal enum RecorderPhase
{
    Idle,

    /// <summary>The devices run, and nothing is stored.</summary>
    Viewing,

    /// <summary>A recording is planned: it waits for its time, or for its device.</summary>
    Waiting,
    Recording,
    Paused,
}

/// <param name="Mode">What the devices deliver, unless the phase is idle.</param>
/// <param name="Request">That of the recording which runs or waits.</param>
internal sealed record RecorderState(RecorderPhase Phase, RigMode Mode, string Workspace, RecordingRequest? Request);
