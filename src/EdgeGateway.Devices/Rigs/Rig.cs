using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Synthetic;
using EdgeGateway.Devices.Triggers;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Rigs;

internal enum RigMode
{
    Signal,
    Impedance,
    TestSignal,

    /// <summary>Of a recording, whose rig runs on.</summary>
    Paused,
}

/// <summary>Sources and triggers on one timeline. Each has its own thread, so none can stop another. Any thread may give it orders.</summary>
internal sealed class Rig : IDisposable
{
    private const double DriftMarkerSeconds = 60;
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(2);

    private readonly Lineup lineup;
    private readonly SourceOptions options;
    private readonly Junction junction;
    private volatile bool isTestSignalOn;

    /// <summary>Owns the lineup from here on.</summary>
    public Rig(Lineup lineup)
    {
        (this.lineup, options, Header) = (lineup, lineup.Options, lineup.Describe());
        junction = new(lineup.Members, Header, options.Origin);
    }

    public RecordingHeader Header { get; }

    /// <summary>The file that is played, where that is all.</summary>
    public IStoredRecording? Stored => lineup.Members is [var only] ? only.Source as IStoredRecording : null;

    public bool IsFullSpeed => options.FullSpeed && !Devices.Any();

    public IReadOnlyList<ITrigger> Triggers { get; set; } = [];

    public RigMode Mode => IsChecking ? RigMode.Impedance : isTestSignalOn ? RigMode.TestSignal : RigMode.Signal;

    public bool IsChecking => Devices.Any(device => device.IsChecking);

    /// <summary>About how long an impedance check takes; null where no device can be asked for one.</summary>
    public double? CheckSeconds => Devices.Max(device => device.CheckSeconds);

    public bool ReportsImpedance => lineup.Members.Any(member => member.Source is SyntheticSource or DeviceSource { ReportsImpedance: true });

    /// <summary>Why <see cref="CheckSeconds"/> is null.</summary>
    public string WhyNoCheck => string.Join(' ', lineup.Members.Select(member => member.Device?.WhyNoCheck ?? $"{member.Name} cannot be asked for impedances."));

    private IEnumerable<DeviceSource> Devices => lineup.Members.Select(member => member.Device).OfType<DeviceSource>();

    /// <returns>False once the rig has stopped.</returns>
    public bool Mark(TimedMarker marker) => junction.Mark(marker);

    /// <param name="seriesKiloohms">A resistor in each lead, which is subtracted.</param>
    /// <returns>False if no device can measure.</returns>
    public bool TryCheckImpedance(double seriesKiloohms)
    {
        var able = Devices.Where(device => device.CheckSeconds is not null).ToList();
        able.ForEach(device => device.CheckImpedance(seriesKiloohms));
        isTestSignalOn &= able.Count == 0;
        return able.Count > 0;
    }

    /// <summary>Switching it off also ends an impedance check.</summary>
    /// <exception cref="UserException">No device has a test signal.</exception>
    public void SetTestSignal(bool isOn)
    {
        isTestSignalOn = !isOn || Devices.Any(device => device.HasTestSignal) ? isOn : throw new UserException("No device here has a test signal.");
        Devices.ToList().ForEach(device => device.SetTestSignal(isOn));
    }

    /// <summary>Delivers until all sources have ended or it is cancelled. <paramref name="deliver"/> is never called twice at once.</summary>
    /// <exception cref="RigChangedException">A device is no longer the same, or an absent one has come.</exception>
    public void Run(Action<SignalItem> deliver, CancellationToken cancellation)
    {
        using var running = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        junction.Open(deliver, Triggers.OfType<IChannelTrigger>());
        var pumps = lineup.Members.Select(member => Start(stop => Pump(member, stop), running.Token)).ToArray();
        Task[] others =
        [
            .. Triggers.OfType<IWiredTrigger>().Select(trigger => Start(stop => Listen(trigger, stop), running.Token)),
            .. lineup.Absent.Select(device => Start(stop => Await(device.Name, device.Open, stop), running.Token)),
        ];
        try
        {
            Supervise(pumps, others, running.Token);
        }
        finally
        {
            running.Cancel();
            Task.WaitAny([Task.WhenAll([.. pumps, .. others])], CancellationToken.None);
            junction.Close();
        }

        // One source's failure has been reported and listed as a gap, unless it leaves nothing to record.
        Array.Find([.. pumps, .. others], task => task.Exception?.InnerException is RigChangedException || Array.TrueForAll(pumps, pump => pump.IsFaulted))?.GetAwaiter().GetResult();
    }

    public void Dispose() => lineup.Dispose();

    private static Task Start(Action<CancellationToken> work, CancellationToken stop) =>
        Task.Factory.StartNew(() => work(stop), stop, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Supervise(Task[] pumps, Task[] others, CancellationToken stop)
    {
        var (all, driftMarkedAt) = (Task.WhenAll(pumps), options.Time.Seconds());
        Task[] tasks = [.. pumps, .. others];
        while (Task.WaitAny([all], TickInterval) < 0 && !stop.IsCancellationRequested && !Array.Exists(tasks, task => task.Exception?.InnerException is RigChangedException))
        {
            if (options.Time.Seconds() is var now && now - driftMarkedAt >= DriftMarkerSeconds)
            {
                junction.MarkDrift(driftMarkedAt = now);
            }

            FillBehindEnded(pumps, isFinal: false);
        }

        FillBehindEnded([.. pumps.Select(pump => pumps.Length > 1 && (pump.IsFaulted || !stop.IsCancellationRequested) ? pump : null)], isFinal: true);
    }

    private void FillBehindEnded(Task?[] pumps, bool isFinal)
    {
        foreach (var (member, pump) in lineup.Members.Zip(pumps).Where(pair => pair.Second is { IsCompleted: true }))
        {
            junction.Fill(member, isFinal);
            options.Report(member.Name, pump!.Exception?.InnerException is { } failure ? $"{member.Name} has failed. {failure.Message}" : null);
        }
    }

    private void Pump(RigMember member, CancellationToken stop)
    {
        foreach (var item in member.Source.Read(stop))
        {
            if (member.Device is null && !options.FullSpeed && item is SampleBlock { Stream: 0 } block)
            {
                var (now, seconds) = (options.Time.Seconds(), block.Layout.SecondsAt(block.End));
                options.Origin.Claim(now - seconds);
                member.Clock.Observe(seconds, now);
            }

            junction.Pass(member.InRig(item));
        }
    }

    private void Listen(IWiredTrigger trigger, CancellationToken stop)
    {
        var subject = $"trigger {trigger.Name}";
        do
        {
            try
            {
                trigger.Listen(() => options.Report(subject, null), marker => junction.Mark(marker), stop);
            }
            catch (Exception failure) when (failure is not OperationCanceledException)
            {
                options.Report(subject, $"Trigger {trigger.Name} is not recorded. {failure.Message}");
            }
        }
        while (!stop.WaitHandle.WaitOne(RetryInterval));
    }

    private static void Await(string name, Func<CancellationToken, ISignalSource> open, CancellationToken stop)
    {
        while (!stop.WaitHandle.WaitOne(RetryInterval))
        {
            try
            {
                open(stop).Dispose();
                throw new RigChangedException($"{name} has been connected.");
            }
            catch (Exception failure) when (failure is IOException or InvalidDataException)
            {
                // Still absent, as was reported when the rig was opened.
            }
        }
    }
}
