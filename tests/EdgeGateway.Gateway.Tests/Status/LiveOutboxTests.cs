using EdgeGateway.Gateway.Status;
using EdgeGateway.Link.Messages;

namespace EdgeGateway.Gateway.Tests.Status;

public sealed class LiveOutboxTests
{
    [Fact]
    public void An_outage_queues_only_the_latest_of_each_subject_and_a_new_connection_hears_it_again()
    {
        var outbox = new LiveOutbox();
        PreviewMessage[] latest = [new(0, 999, 64, []), new(1, 999, 64, [])];
        for (var second = 0; second < 999; second++)
        {
            Array.ForEach(latest, message => outbox.Post(message with { OnsetS = second }, message.Stream));
        }

        Array.ForEach(latest, message => outbox.Post(message, message.Stream));

        Assert.Equal(latest, outbox.TakeUnsent());
        Assert.Empty(outbox.TakeUnsent());
        outbox.RepeatAll();
        Assert.Equal(latest, outbox.TakeUnsent());
    }
}
