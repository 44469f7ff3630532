using System.Runtime.ExceptionServices;
using EdgeGateway.Devices;
using EdgeGateway.Devices.Live;

namespace EdgeGateway.Emulators;

/// <summary>An emulator on a thread of this process, with its driver.</summary>
internal sealed class RunningEmulator : IDevice
{
    private readonly CancellationTokenSource stop = new();
    private readonly Thread thread;
    private readonly Lazy<IDevice> device;
    private volatile ExceptionDispatchInfo? failure;

    public RunningEmulator(IEmulator emulator, SourceOptions options)
    {
        (Emulator, device) = (emulator, new(() => emulator.OpenDevice(options)));
        thread = new(Play) { Name = "emulator", IsBackground = true };
        thread.Start();
    }

    public IEmulator Emulator { get; }

    public bool IsAwaited => device.Value.IsAwaited;

    public IDriver Connect(CancellationToken cancellation)
    {
        failure?.Throw();
        return device.Value.Connect(cancellation);
    }

    public void Dispose()
    {
        if (device.IsValueCreated)
        {
            device.Value.Dispose();
        }

        stop.Cancel();
        thread.Join();
        Emulator.Dispose();
        stop.Dispose();
    }

    private void Play()
    {
        try
        {
            Emulator.Run(stop.Token);
        }
        catch (Exception fault)
        {
            failure = ExceptionDispatchInfo.Capture(fault);
        }
    }
}
