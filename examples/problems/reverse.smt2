; Reversing a list twice gives it back.
(declare-datatype list (par (a) ((nil) (cons (head a) (tail (list a))))))
(define-fun-rec ++ (par (a) (((xs (list a)) (ys (list a))) (list a)))
  (match xs
    ((nil ys)
     ((cons z zs) (cons z (++ zs ys))))))
(define-fun-rec reverse (par (a) (((xs (list a))) (list a)))
  (match xs
    ((nil (_ nil a))
     ((cons y ys) (++ (reverse ys) (cons y (_ nil a)))))))
(prove (par (a) (forall ((xs (list a))) (= (reverse (reverse xs)) xs))))
