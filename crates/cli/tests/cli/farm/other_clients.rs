//! Clients that share no code with the server.

use std::process::Command;

use prost::Message;
use timeweave_wire::v1::save_term_request::Part;
use timeweave_wire::v1::{FileChunk, SaveTermHeader, SaveTermRequest};

use super::rig::{Farm, serve};
use super::terms::crowded;
use crate::support::{Folder, Run, repository, tool};

const PROBE: &str = "
import sys, grpc
from grpc_health.v1 import health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha.proto_reflection_descriptor_database import ProtoReflectionDescriptorDatabase as Database
from google.protobuf.descriptor_pool import DescriptorPool
channel = grpc.insecure_channel(sys.argv[1])
health = health_pb2_grpc.HealthStub(channel).Watch(health_pb2.HealthCheckRequest(service='timeweave.v1.Solver'), 120)
assert any(answer.status == answer.SERVING for answer in health)
print(*DescriptorPool(Database(channel)).FindServiceByName('timeweave.v1.Solver').methods_by_name)
";

#[test]
fn a_python_client_generated_from_the_proto_files_solves_a_term() {
    let Some(python) = tool("TIMEWEAVE_TEST_PYTHON") else { return };
    let (farm, root) = (Farm::of(&timeweave_wire::v1::Role::STAGES, ""), repository(""));
    let run = |arguments: &[&str]| {
        let mut command = Command::new(&python);
        let output = command.current_dir(farm.folder.path("")).env("PYTHONPATH", ".").args(arguments).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        (output.status.code().unwrap(), stdout, stderr)
    };
    let text = |path: std::path::PathBuf| path.to_str().unwrap().to_owned();
    for file in std::fs::read_dir(root.join("proto/timeweave/v1")).unwrap() {
        let (proto, file) = (text(root.join("proto")), text(file.unwrap().path()));
        let made = run(&["-m", "grpc_tools.protoc", "-I", &proto, "--python_out=.", "--grpc_python_out=.", &file]);
        assert_eq!(made.0, 0, "{made:?}");
    }
    let (example, address) = (text(root.join("examples/python-client/solve.py")), &farm.api.url["http://".len()..]);
    farm.folder.write("term.xml", crowded(16, 1));
    let (status, timetable, messages) = run(&[&example, "--server", address, "--seconds", "2", "term.xml"]);
    assert!(status == 0 && messages.contains("placed 16 of 16"), "{messages}");
    assert_eq!(timetable.lines().filter(|line| line.contains("\tMW ") || line.contains("\tTR ")).count(), 16);

    farm.folder.write("term.xml", crowded(16, 1).replacen("99", "many", 1));
    let (status, _, messages) = run(&[&example, "--server", address, "term.xml"]);
    assert!(status == 2 && messages.contains("term.xml:2: "), "{messages}");

    let (_, methods, messages) = run(&["-c", PROBE, address]);
    assert!(methods.contains("SubmitTerm StartRun"), "{messages}");
}

/// Sends the messages in some files, and cancels the call in place of ending it.
const GIVE_UP: &str = "
import sys, time, threading, grpc
sent = threading.Event()
def parts():
    yield from (open(path, 'rb').read() for path in sys.argv[2:])
    sent.set()
    time.sleep(600)
channel = grpc.insecure_channel(sys.argv[1])
call = channel.stream_unary('/timeweave.v1.Terms/SaveTerm').future(parts())
assert sent.wait(120)
time.sleep(0.5)
assert call.cancel(), call.exception()
time.sleep(0.5)
";

/// With its `server` feature, tonic shows a cancelled stream of requests as one that has ended.
#[test]
fn an_upload_that_is_cancelled_half_way_is_not_saved() {
    let Some(python) = tool("TIMEWEAVE_TEST_PYTHON") else { return };
    let folder = Folder::with(&[]);
    let server = serve(&folder, &["--cores", "1"]);
    let url = server.url();
    let header = Part::Header(SaveTermHeader { term: "fall".into(), ..Default::default() });
    let half = Part::File(FileChunk { name: "sections.csv".into(), data: b"section\nA\n".into() });
    for (name, part) in [("header", header), ("half", half)] {
        folder.write(name, SaveTermRequest { part: Some(part) }.encode_to_vec());
    }
    let mut client = Command::new(python);
    client.current_dir(folder.path("")).args(["-c", GIVE_UP, &url["http://".len()..], "header", "half"]);
    Run::from(client.output().unwrap()).ends(0, &[]);
    assert_eq!(folder.run(&["term", "list", "--json", "--server", &url]).summary(0)["terms"], serde_json::json!([]));
}
