using System.Text.Json.Serialization.Metadata;
using EdgeGateway.Gateway.Acquiring;
using EdgeGateway.Gateway.Http;

namespace EdgeGateway.Gateway.Sharing;

/// <summary>Hands the live signal to other programs.</summary>
internal sealed class SharingFeature : IFeature, IDisposable
{
    private readonly Station station;
    private readonly RdaServer? rda;
    private SignalTap[] taps = [];

    public SharingFeature(Station station)
    {
        var settings = station.Settings.Sharing;
        (this.station, rda) = (station, (settings.RdaPort ?? settings.RdaInt16Port) is null ? null : new(settings, station.Status));
        station.Acquirer.Opened += Share;
    }

    public IJsonTypeInfoResolver Json => JsonTypeInfoResolver.Combine();

    public void Map(RouteGroupBuilder api)
    {
    }

    public void Dispose()
    {
        station.Acquirer.Opened -= Share;
        FinishTaps();
        rda?.Dispose();
    }

    private void Share(Acquisition acquisition)
    {
        // One acquisition's stop precedes the next one's start.
        FinishTaps();
        var (settings, streams) = (station.Settings.Sharing, acquisition.Measured);
        taps =
        [
            .. rda is null ? [] : (SignalTap[])[new(acquisition, "RDA server", station.Status, () => new RdaFeed(rda, streams, settings.RdaInt16Microvolts))],
            .. settings.LslName is not { } name ? [] : (SignalTap[])[new(acquisition, "LSL outlet", station.Status, () => new LslFeed(name, station.Store.Author.Gateway, streams))],
        ];
    }

    private void FinishTaps() => Array.ForEach(taps, tap => tap.Dispose());
}
