import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import org.openapitools.client.ApiClient;
import org.openapitools.client.api.AuditApi;
import org.openapitools.client.api.SettlementApi;

/** What a user of the generated client would write. Arguments: the WAM's address, a key, and a meter file. */
public final class UseClient {
    public static void main(String[] arguments) throws Exception {
        ApiClient client = new ApiClient();
        client.updateBaseUri(arguments[0]);
        client.setRequestInterceptor(request -> request.header("Authorization", "Bearer " + arguments[1]));

        new SettlementApi(client)
                .importMeterFile(SettlementApi.APIImportMeterFileRequest.newBuilder()
                        .community("west")
                        .body(Files.readString(Path.of(arguments[2])))
                        .build());

        File export = new AuditApi(client)
                .exportClearing(
                        AuditApi.APIExportClearingRequest.newBuilder().id(1L).build());
        Files.copy(export.toPath(), Path.of("clearing.jsonl"));
        File log = new AuditApi(client)
                .exportRange(AuditApi.APIExportRangeRequest.newBuilder().build());
        Files.copy(log.toPath(), Path.of("log.jsonl"));
    }
}
