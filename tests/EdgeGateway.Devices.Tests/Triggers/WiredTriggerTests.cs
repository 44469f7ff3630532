using EdgeGateway.Devices.Triggers;
using EdgeGateway.Emulators.Gpio;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.Triggers;

public sealed class WiredTriggerTests
{
    private const string Sixteen = "0+1+2+3+4+5+6+7+8+9+10+11+12+13+14+15";

    private readonly EmulatedGpio chip = new(TimeProvider.System) { QueueLength = 100 };

    [Fact]
    public void Two_lines_make_S1_and_S2_at_the_kernels_times_of_their_rising_edges()
    {
        using var listener = Listen("gpio:0+1,chip=gpiochip0", (0, true, 1), (0, false, 1.01), (1, true, 2), (1, false, 2.01));
        Assert.Equal([new(1, "Stimulus", "S  1"), new TimedMarker(2, "Stimulus", "S  2")], listener.Until("S  2"));
    }

    [Theory]
    [InlineData("", new[] { 5, 7 }, "R 10")]
    [InlineData(",types=Stimulus:0-7+Response:8-15", new[] { 11, 13 }, "R 40")]
    [InlineData(",types=Toggle:1+Toggle:6-7", new[] { 0, 1, 7 }, "T  5")]
    public void Bits_that_rise_microseconds_apart_are_one_code_weighed_within_their_type(string options, int[] lines, string expected)
    {
        using var listener = Listen($"gpio:{Sixteen}{options}", [.. lines.Select((line, i) => (line, true, 1 + (i * 20e-6)))]);
        Assert.Equal((1, expected), listener.Until(expected).Select(marker => (marker.At, marker.Description)).Single());
    }

    [Fact]
    public void Each_group_of_eight_has_its_polarity()
    {
        chip.Set(8, true);
        using var listener = Listen("gpio:0+1+2+3+4+5+6+7+8,active=high+low,types=Stimulus:0-7+Response:8-15", (8, false, 1), (8, true, 2), (0, true, 3));
        Assert.Equal([(1, "R  1"), (3, "S  1")], listener.Until("S  1").Select(marker => (marker.At, marker.Description)));
    }

    [Fact]
    public void A_bounce_is_dropped_and_the_delay_is_taken_off()
    {
        using var listener = Listen("gpio:0+1,debounce=20,delay=250", (0, true, 1), (0, false, 1.002), (0, true, 1.004), (0, false, 1.2), (0, true, 1.5), (0, false, 1.501), (1, true, 1.505));
        Assert.Equal([0.75, 1.25, 1.255], listener.Until("S  2").Select(marker => Math.Round(marker.At, 6)));
    }

    [Fact]
    public void A_bit_can_mark_both_edges_and_a_very_short_pulse_counts()
    {
        using var listener = Listen("gpio:0+1,both=0", (0, true, 1), (0, false, 2), (1, true, 3), (1, false, 3.00001));
        Assert.Equal([(1, "S  1"), (2, "S  1"), (3, "S  2")], listener.Until("S  2").Select(marker => (marker.At, marker.Description)));
    }

    [Fact]
    public void Edges_that_the_kernel_had_no_room_for_are_declared()
    {
        using var listener = Listen("gpio:0+1", [.. Enumerable.Range(0, 110).Select(i => (0, i % 2 == 0, (double)i)), (1, true, 200)]);
        var markers = listener.Until("S  2");
        Assert.Equal("11 edges of gpio:0+1 were lost", markers[0].Description);
        Assert.Equal(49, markers.Count(marker => marker.Description == "S  1"));
    }

    [Theory]
    [InlineData("", new byte[] { 3, 3, 1, 0, 0x21, 15 }, "S  3|S  3|S  1|S  1|R  2|S 15")]
    [InlineData(",bytes=levels", new byte[] { 3, 3, 1, 0, 15 }, "S  3|S 15")]
    [InlineData(",bytes=levels,active=low,types=Stimulus:0-7", new byte[] { 0xFF, 0x7F, 0xFF, 0xF0 }, "S128|S 15")]
    public void Serial_bytes_are_codes_or_levels(string options, byte[] bytes, string expected)
    {
        using var terminal = new PseudoTerminal();
        using var listener = Listen($"serial:{terminal.Path}{options}");
        terminal.Write(bytes);
        Assert.Equal(expected.Split('|'), listener.Until("S 15").Select(marker => marker.Description));
    }

    [Fact]
    public async Task An_unplugged_port_ends_the_listening_with_an_IO_error()
    {
        var terminal = new PseudoTerminal();
        using var listener = Listen($"serial:{terminal.Path}");
        terminal.Dispose();
        await Assert.ThrowsAsync<IOException>(() => listener.Ended);
    }

    [Theory]
    [InlineData("parallel:1", "Unknown trigger")]
    [InlineData("gpio:4+4", "different GPIO numbers")]
    [InlineData("gpio:x", "different GPIO numbers")]
    [InlineData("gpio:" + Sixteen + "+16", "1 to 16")]
    [InlineData("gpio:4,types=Stimulus:0-3+Response:3", "once at most")]
    [InlineData("gpio:4,types=Stimulus:0-16", "bits 0 to 15")]
    [InlineData("gpio:4,types=", "types must be")]
    [InlineData("gpio:4,both=up", "both must be")]
    [InlineData("serial:/dev/x,baud=1", "baud must be")]
    [InlineData("port:Status", "no channel 'Status'")]
    public void A_wrong_specification_is_refused_with_its_cause(string spec, string cause) =>
        Assert.Contains(cause, Assert.Throws<UsageException>(() => TriggerInputs.Open([spec], new([]), TimeProvider.System)).Message);

    private Listener Listen(string spec, params (int Line, bool IsHigh, double At)[] edges) =>
        new(TriggerInputs.Open([spec], new([]), TimeProvider.System, _ => chip).Single(), () => Array.ForEach(edges, edge => chip.Set(edge.Line, edge.IsHigh, edge.At)));
}
