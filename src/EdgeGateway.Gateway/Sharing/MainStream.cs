using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Sharing;

internal static class MainStream
{
    /// <summary>For whatever knows only one rate: the first of the streams with the most samples a second.</summary>
    public static int Of(IReadOnlyList<StreamLayout> streams) => streams.Index().MaxBy(stream => stream.Item.RateHz * stream.Item.Channels.Count).Index;
}
