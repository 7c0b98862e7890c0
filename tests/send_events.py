"""Sends enrolments in each way that CloudEvents' own SDK can, and prints each way with the status that it got."""

import gzip
import json
import sys
import urllib.error
import urllib.request

from cloudevents.core.bindings.http import to_binary_event, to_structured_event
from cloudevents.core.v1.event import CloudEvent
from cloudevents.v1 import conversion, http

URL = sys.argv[1]
OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def parts(student, encode=lambda data: data):
    attributes = {
        "specversion": "1.0",
        "type": "timeweave.v1.enrolment.added",
        "source": "//sis.example.edu/Registrar's office",
        "id": f"{student} 100%",
        "sequence": f"0a-{student}",
        "datacontenttype": "application/json",
    }
    return attributes, encode({"student": student, "section": "MAT 110-1"})


def as_bytes(data):
    return json.dumps(data).encode()


def post(way, headers, body):
    try:
        status = OPENER.open(urllib.request.Request(URL, body, headers)).status
    except urllib.error.HTTPError as error:
        status = error.code
    print(way, status)


for mode, convert in [("structured", to_structured_event), ("binary", to_binary_event)]:
    for form, encode in [("object", dict), ("bytes", as_bytes), ("text", json.dumps)]:
        message = convert(CloudEvent(*parts(f"{mode}-{form}", encode)))
        post(f"{mode}-{form}", message.headers, message.body)

for mode, convert in [("structured", conversion.to_structured), ("binary", conversion.to_binary)]:
    for form, encode in [("object", dict), ("bytes", as_bytes)]:
        post(f"v1-{mode}-{form}", *convert(http.CloudEvent(*parts(f"v1-{mode}-{form}", encode))))

batch = b"[%s]" % to_structured_event(CloudEvent(*parts("batch"))).body
labels = {"Content-Type": "application/cloudevents-batch+json", "Content-Encoding": "gzip", "ce-traceparent": "00-1-2"}
post("batch", labels, gzip.compress(batch))
