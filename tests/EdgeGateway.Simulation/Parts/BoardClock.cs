using EdgeGateway.Journal.Clocks;
using EdgeGateway.Signals;

namespace EdgeGateway.Simulation.Parts;

/// <summary>The clocks of one boot of a board with no clock chip. A time from outside errs only within what it states.</summary>
internal sealed class BoardClock : IGatewayClock
{
    private const double NtpUncertaintySeconds = 0.02;

    private readonly World world;
    private readonly string boot;
    private readonly double bootedAt;
    private readonly double ntpError;
    private readonly double ntpAt;
    private double wallError;
    private ClockAnchor? heard;
    private bool hasNtp;

    public BoardClock(World world, TimeSource source, double bootSeconds)
    {
        (this.world, boot, bootedAt) = (world, $"{world.Random.Next():x8}", world.Now - bootSeconds);
        (ntpError, wallError) = (world.Between(-NtpUncertaintySeconds, NtpUncertaintySeconds), world.Between(-3650, 365) * World.Day);
        ntpAt = source == TimeSource.LateNtp ? world.Now + world.Between(1, 40) : double.PositiveInfinity;
        hasNtp = source == TimeSource.NtpAtBoot;
        if (!hasNtp)
        {
            world.Fire(Fault.BootWithoutTime);
        }
    }

    public double BootSeconds => world.Now - bootedAt;

    public ClockAnchor Read()
    {
        if (!hasNtp && world.Now >= ntpAt)
        {
            hasNtp = true;
            world.Fire(Fault.LateNtp);
        }

        var now = new ClockAnchor(boot, BootSeconds, world.GetUtcNow().UtcDateTime.AddSeconds(hasNtp ? ntpError : wallError), ClockQuality.Unset);
        return hasNtp ? now with { Quality = ClockQuality.Ntp, UncertaintySeconds = NtpUncertaintySeconds }
            : heard is null ? now
            : new ClockHistory([heard]).Correct(now);
    }

    /// <summary>Someone sets the wall clock, wrongly.</summary>
    public void Jump()
    {
        if (Read().Quality == ClockQuality.Unset)
        {
            var step = world.OneOf(-1, 1) * world.OneOf(2, 3600, 400 * World.Day);
            wallError += step;
            world.Fire(step > 0 ? Fault.ClockJumpedAhead : Fault.ClockJumpedBack);
        }
    }

    public void Hear(DateTime utc, double uncertaintySeconds)
    {
        var now = Read();
        if (!hasNtp && (heard is null || uncertaintySeconds < now.UncertaintySeconds))
        {
            heard = now with { Utc = utc, Quality = ClockQuality.Archive, UncertaintySeconds = uncertaintySeconds };
            world.Fire(Fault.ArchiveTime);
        }
    }

    /// <summary>The archive's time lives in the process, and dies with it.</summary>
    public void ForgetHeard() => heard = null;
}
