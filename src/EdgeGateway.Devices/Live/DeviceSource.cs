using System.Collections.Concurrent;
using EdgeGateway.Devices.Impedance;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Live;

/// <summary>Keeps one device recording through silence, noise and unplugging. Its requests may come from any thread.</summary>
internal sealed class DeviceSource : ISignalSource
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(0.5);

    private readonly IDevice device;
    private readonly SourceOptions options;
    private readonly StreamLayout layout;
    private readonly DeviceTimeline timeline;
    private readonly DeviceFeed feed;
    private readonly ConcurrentQueue<Action> requests = [];
    private IDriver? driver;
    private ImpedanceSweep? sweep;
    private long? testSignalSince;
    private bool hasEnded;
    private volatile bool isChecking;

    private DeviceSource(IDevice device, IDriver? driver, SourceOptions options)
    {
        (this.device, this.options, Name) = (device, options, options.Name ?? "device");
        layout = driver is null ? options.Expected! : driver.Layout with { Device = Name };
        Header = new RecordingHeader([layout]) { Source = driver?.Traits.Model, Properties = driver?.Traits.Properties is { Count: > 0 } facts ? facts : null }.Validated();
        timeline = new(layout, options.Origin);
        feed = new(timeline, Name, options);
        Adopt(driver);
    }

    public string Name { get; }

    public RecordingHeader Header { get; }

    public SampleClock Clock => timeline.Clock;

    /// <summary>About how long <see cref="CheckImpedance"/> takes; null where the device cannot be asked.</summary>
    public double? CheckSeconds { get; private set; }

    public bool HasTestSignal { get; private set; }

    public bool ReportsImpedance => timeline.Traits.ReportsImpedance;

    public bool IsChecking => isChecking;

    /// <summary>Why <see cref="CheckSeconds"/> is null.</summary>
    public string WhyNoCheck => driver is null ? $"{Name} is not connected."
        : timeline.Traits.ReportsImpedance ? $"{Name} measures impedance only when its own software says so."
        : $"{Name} cannot measure impedance.";

    /// <summary>Owns the device from here on, also if it fails.</summary>
    public static DeviceSource Open(IDevice device, SourceOptions options)
    {
        IDriver? driver = null;
        try
        {
            return new(device, driver = ConnectFirst(device, options), options);
        }
        catch
        {
            driver?.Dispose();
            device.Dispose();
            throw;
        }
    }

    /// <param name="seriesKiloohms">Resistors in the leads, which are subtracted.</param>
    public void CheckImpedance(double seriesKiloohms)
    {
        isChecking = true;
        requests.Enqueue(() =>
        {
            SwitchTestSignal(isOn: false);
            sweep ??= driver is ITestCurrent current ? new(current, layout, timeline, feed, seriesKiloohms) : null;
        });
    }

    public void SetTestSignal(bool isOn) => requests.Enqueue(() =>
    {
        sweep?.Abandon();
        sweep = null;
        SwitchTestSignal(isOn);
    });

    public IEnumerable<SignalItem> Read(CancellationToken cancellation)
    {
        feed.KeepAlive();
        for (var isLast = false; !isLast;)
        {
            isLast = hasEnded || cancellation.IsCancellationRequested;
            if (isLast)
            {
                Hang(cause: null, problem: null);
                timeline.Finish(options.Time.Seconds());
            }
            else
            {
                Turn(cancellation);
            }

            while (timeline.Take() is { } item)
            {
                sweep?.Observe(item);
                yield return item;
            }
        }

        cancellation.ThrowIfCancellationRequested();
    }

    public void Dispose()
    {
        driver?.Dispose();
        device.Dispose();
        feed.ClearWarnings();
    }

    private static bool IsLoss(Exception failure) => failure is IOException or InvalidDataException;

    private static IDriver? ConnectFirst(IDevice device, SourceOptions options)
    {
        while (true)
        {
            try
            {
                return device.Connect(options.Opening);
            }
            catch (Exception failure) when (IsLoss(failure) && options.Expected is not null)
            {
                return null;
            }
            catch (Exception failure) when (IsLoss(failure) && device.IsAwaited && options.KeepsWaiting())
            {
                options.Report(options.Name ?? "device", failure.Message);
                options.Opening.WaitHandle.WaitOne(RetryInterval);
                options.Opening.ThrowIfCancellationRequested();
            }
        }
    }

    private void Adopt(IDriver? connected)
    {
        driver = connected;
        if (connected is null)
        {
            timeline.Break(GapCause.DeviceAbsent);
            return;
        }

        if (connected.Layout.RateHz != layout.RateHz || connected.Layout.SampleType != layout.SampleType || !connected.Layout.Channels.SequenceEqual(layout.Channels))
        {
            throw new RigChangedException($"{Name} came back with other channels or another rate.");
        }

        timeline.Traits = connected.Traits;
        (CheckSeconds, HasTestSignal) = (connected is ITestCurrent current ? ImpedanceSweep.UsualSeconds(current.Current) : null, connected is ITestSignal);
        feed.KeepAlive();
        options.Report(Name, null);
    }

    private void Turn(CancellationToken cancellation)
    {
        try
        {
            if (driver is null)
            {
                requests.Clear();
                Adopt(device.Connect(cancellation));
            }
            else
            {
                Serve(driver);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The caller's loop ends, and lays out what is held.
        }
        catch (Exception failure) when (IsLoss(failure))
        {
            Hang(GapCause.DeviceAbsent, failure.Message);
            cancellation.WaitHandle.WaitOne(RetryInterval);
        }

        isChecking = sweep is not null || (isChecking && !requests.IsEmpty);
        timeline.Tick(options.Time.Seconds());
    }

    private void Serve(IDriver connected)
    {
        while (requests.TryDequeue(out var request))
        {
            request();
        }

        sweep = sweep?.Step() == true ? sweep : null;
        if (!connected.Read(feed))
        {
            hasEnded = !options.IsUnattended;
            Hang(hasEnded ? null : GapCause.DeviceStopped, hasEnded ? null : "Its acquisition was stopped.");
        }
        else if (feed.SilentSeconds > connected.Traits.SilenceSeconds)
        {
            Hang(GapCause.DeviceSilent, $"It has sent nothing for {connected.Traits.SilenceSeconds} s.");
        }
    }

    private void SwitchTestSignal(bool isOn)
    {
        if (driver is ITestSignal generator && isOn != testSignalSince is not null)
        {
            generator.SetTestSignal(isOn, feed);
            MarkTestSignal();
            testSignalSince = isOn ? timeline.Reached : null;
        }
    }

    private void MarkTestSignal()
    {
        if (layout.SecondsAt(timeline.Reached) - (testSignalSince / layout.RateHz) is { } seconds)
        {
            feed.Mark(new(-seconds, seconds, Marker.Comment, "Test signal"));
        }
    }

    /// <summary>A driver switches its test current and signal off as it closes, or else its successor's handshake does.</summary>
    private void Hang(string? cause, string? problem)
    {
        sweep?.MarkDisturbance();
        MarkTestSignal();
        driver?.Dispose();
        (driver, sweep, testSignalSince, CheckSeconds) = (null, null, null, null);
        feed.ClearWarnings();
        if (cause is not null)
        {
            timeline.Break(cause);
            options.Report(Name, $"{Name} is not recording. {problem}");
        }
    }
}

/// <summary>A recording has one set of channels, so it cannot go on with the devices that are there now.</summary>
internal sealed class RigChangedException(string message) : UserException(message);
