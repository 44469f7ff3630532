using System.Text.Json;

namespace EdgeGateway.EndToEnd.Tests;

public sealed class LiveStatusTests : GatewayTest
{
    [Fact]
    public void Mosquitto_sub_shows_state_impedance_quality_and_the_last_will()
    {
        using var mosquitto = new MosquittoProcess();
        using var listener = new RunningProcess("mosquitto_sub", "-h", "127.0.0.1", "-p", $"{mosquitto.Port}", "-v", "-t", "edge/v1/+/+", "-T", "edge/v1/+/journal");
        var (gateway, id) = Gateway.StartRecording(Synthetic, "--archive", mosquitto.Url, "--id", "kit-07");
        JsonElement Heard(string leaf, string words)
        {
            var topic = $"edge/v1/kit-07/{leaf} ";
            string? Find() => listener.Output.Split('\n').FirstOrDefault(line => line.StartsWith(topic, StringComparison.Ordinal) && line.Contains(words, StringComparison.Ordinal));
            listener.WaitUntil(() => Find() is not null, $"{words} on {topic}");
            return JsonElement.Parse(Find()![topic.Length..]);
        }

        var state = Heard("state", "\"state\":\"recording\"");
        Assert.Equal(id, state.GetProperty("recording").GetString());
        Assert.True(state.GetProperty("online").GetBoolean());
        var electrodes = Heard("impedance", id).GetProperty("electrodes");
        Assert.Equal(4, electrodes.GetArrayLength());
        Assert.InRange(electrodes[0].GetProperty("kiloohms").GetDouble(), 0.1, 100);
        var channel = Heard("quality", "\"unit\":\"µV\"").GetProperty("channels")[0];
        Assert.InRange(channel.GetProperty("rms").GetDouble(), 1, 1000);
        Assert.False(channel.GetProperty("flat").GetBoolean());
        Assert.DoesNotContain("offline", listener.Output);

        gateway.Kill();

        Assert.False(Heard("state", "offline").GetProperty("online").GetBoolean());
    }
}
