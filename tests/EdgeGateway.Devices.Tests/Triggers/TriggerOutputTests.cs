using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Triggers;
using EdgeGateway.Emulators.Gpio;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.Triggers;

public sealed class TriggerOutputTests
{
    private static readonly TimeProvider Time = TimeProvider.System;

    private readonly EmulatedGpio chip = new(Time);

    [Fact]
    public void A_TriggerBox_gets_a_zero_first_after_each_code_and_last()
    {
        using var terminal = new PseudoTerminal();
        using (var output = TriggerOutputs.Open($"serial:{terminal.Path},pulse=1", Time))
        {
            output.Pulse(10);
            output.Pulse(255);
        }

        var (bytes, count) = (new byte[16], 0);
        Wait.Until(() => (count += terminal.Read(bytes.AsSpan(count), TimeSpan.Zero)) >= 6, "six bytes");
        Assert.Equal([0, 10, 0, 255, 0, 0], bytes[..count]);
    }

    [Fact]
    public void Pulses_and_the_rest_between_them_last_the_pulse_length_at_least()
    {
        var edges = new List<double>();
        chip.Written += (line, _) => edges.Add(line == 27 ? Time.Seconds() : double.NaN);
        using var output = TriggerOutputs.Open("gpio:17+27,pulse=20", Time, _ => chip);
        output.Pulse(2);
        output.Pulse(2);
        Assert.Equal(4, edges.Count);
        Assert.All(edges.Zip(edges.Skip(1)), pair => Assert.True(pair.Second - pair.First >= 0.019));
        Assert.Contains("0 to 3", Assert.Throws<UsageException>(() => output.Pulse(4)).Message);
    }

    [Fact]
    public async Task Disposal_ends_a_pulse_and_frees_the_lines()
    {
        var output = TriggerOutputs.Open("gpio:17,pulse=10000", Time, _ => chip);
        var pulse = Task.Run(() => output.Pulse(1), TestContext.Current.CancellationToken);
        Wait.Until(() => chip[17], "the pulse");
        output.Dispose();
        Assert.False(chip[17] || chip.IsClaimed(17));
        await pulse;
        Assert.Throws<ObjectDisposedException>(() => output.Pulse(1));
    }

    [Fact]
    public void A_write_that_fails_halfway_leaves_the_lines_low_and_the_next_pulse_opens_them_anew()
    {
        var rises = 0;
        chip.Written += (_, isHigh) => _ = isHigh && ++rises == 1 ? throw new IOException("Input/output error.") : 0;
        using var output = TriggerOutputs.Open("gpio:17+27,pulse=1", Time, _ => chip);
        Assert.Throws<IOException>(() => output.Pulse(3));
        Assert.False(chip[17] || chip[27]);
        output.Pulse(3);
        Assert.Equal(3, rises);
    }
}
