apt_install coq
